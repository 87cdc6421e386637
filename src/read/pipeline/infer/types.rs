//! Types with variables, and their unification.

use smallvec::SmallVec;

use crate::logic::id;
use crate::read::limits;

id!(
    /// A node of [`Types`].
    Ty
);
id!(
    /// A declared sort, which may have parameters.
    SortIx
);

impl Ty {
    pub(in crate::read) const BOOL: Ty = Ty::new(0);
    pub(in crate::read) const INT: Ty = Ty::new(1);
}

pub(in crate::read) type Tys = SmallVec<[Ty; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::read) enum Former {
    Sort(SortIx),
    /// Its arguments are the parameters, then the result.
    Function,
}

#[derive(Clone, Debug)]
pub(in crate::read) enum Node<'a> {
    /// Not known yet.
    Open,
    Same(Ty),
    /// A type variable that the query names. It equals only itself.
    Param(&'a str),
    Apply(Former, Tys),
}

/// A walk met more than [`limits::TYPE_SIZE`] nodes.
pub(in crate::read) struct Oversized;

/// What a walk over one type may still visit. Sharing can make a type exponentially large.
pub(in crate::read) struct Fuel {
    nodes_left: usize,
}

impl Fuel {
    pub(in crate::read) fn full() -> Fuel {
        Fuel { nodes_left: limits::TYPE_SIZE }
    }

    pub(in crate::read) fn burn(&mut self) -> Result<(), Oversized> {
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Oversized)?;
        Ok(())
    }
}

#[derive(Default)]
pub(in crate::read) struct Types<'a> {
    nodes: Vec<Node<'a>>,
    /// The open types that unification has settled, oldest first.
    settled: Vec<Ty>,
}

impl<'a> Types<'a> {
    pub(super) fn add(&mut self, node: Node<'a>) -> Ty {
        self.nodes.push(node);
        Ty::new(self.nodes.len() - 1)
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn open(&mut self) -> Ty {
        self.add(Node::Open)
    }

    pub(super) fn function(&mut self, params: impl IntoIterator<Item = Ty>, result: Ty) -> Ty {
        self.add(Node::Apply(Former::Function, params.into_iter().chain([result]).collect()))
    }

    /// The representative of a type, and its node, which is never `Same`.
    pub(in crate::read) fn find(&self, mut ty: Ty) -> (Ty, &Node<'a>) {
        while let Node::Same(next) = self.nodes[ty.index()] {
            ty = next;
        }
        (ty, &self.nodes[ty.index()])
    }

    /// What a type is known to be.
    pub(super) fn node(&self, ty: Ty) -> &Node<'a> {
        let (_, node) = self.find(ty);
        node
    }

    /// The name of a type that is a written type variable.
    pub(in crate::read) fn param_name(&self, ty: Ty) -> Option<&'a str> {
        match self.node(ty) {
            Node::Param(name) => Some(name),
            _ => None,
        }
    }

    pub(super) fn unify(&mut self, a: Ty, b: Ty, fuel: &mut Fuel) -> Result<bool, Oversized> {
        fuel.burn()?;
        let ((a, left), (b, right)) = (self.find(a), self.find(b));
        let (open, other) = match (left, right) {
            _ if a == b => return Ok(true),
            (Node::Open, Node::Open) => (a.max(b), a.min(b)),
            (Node::Open, _) => (a, b),
            (_, Node::Open) => (b, a),
            (Node::Apply(f, xs), Node::Apply(g, ys)) if f == g && xs.len() == ys.len() => {
                for (x, y) in xs.clone().into_iter().zip(ys.clone()) {
                    if !self.unify(x, y, fuel)? {
                        return Ok(false);
                    }
                }
                return Ok(true);
            }
            _ => return Ok(false),
        };
        let mut inside = Tys::new();
        self.variables(other, &mut inside, fuel)?;
        let finite = !inside.contains(&open);
        if finite {
            self.nodes[open.index()] = Node::Same(other);
            self.settled.push(open);
        }
        Ok(finite)
    }

    /// Whether the types of the two lists can be made equal in pairs. Nothing is changed.
    pub(super) fn can_unify(&mut self, left: &[Ty], right: &[Ty]) -> bool {
        let before = self.settled.len();
        let mut pairs = left.iter().zip(right);
        let fits = pairs.all(|(&a, &b)| self.unify(a, b, &mut Fuel::full()).unwrap_or(false));
        for ty in self.settled.drain(before..) {
            self.nodes[ty.index()] = Node::Open;
        }
        fits
    }

    /// Adds the type's open variables and parameters that `found` lacks.
    pub(super) fn variables(
        &self,
        ty: Ty,
        found: &mut Tys,
        fuel: &mut Fuel,
    ) -> Result<(), Oversized> {
        fuel.burn()?;
        match self.find(ty) {
            (_, Node::Apply(_, args)) => {
                return args.iter().try_for_each(|&arg| self.variables(arg, found, fuel));
            }
            (var, _) if !found.contains(&var) => found.push(var),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn substitute(
        &mut self,
        ty: Ty,
        vars: &[Ty],
        values: &[Ty],
        fuel: &mut Fuel,
    ) -> Result<Ty, Oversized> {
        fuel.burn()?;
        match self.find(ty) {
            (_, Node::Apply(former, args)) if !args.is_empty() && !vars.is_empty() => {
                let former = *former;
                let mut args = args.clone();
                for arg in &mut args {
                    *arg = self.substitute(*arg, vars, values, fuel)?;
                }
                Ok(self.add(Node::Apply(former, args)))
            }
            (ty, _) => Ok(vars
                .iter()
                .zip(values)
                .find(|(var, _)| **var == ty)
                .map_or(ty, |(_, value)| *value)),
        }
    }
}
