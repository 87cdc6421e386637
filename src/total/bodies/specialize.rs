//! Making a group call its members only directly.
//!
//! Where it recurses through a defined function, as in `map size children`, a copy of that
//! function for this very argument becomes a further member. Lambdas and other functions that
//! neither match nor recurse are inlined.

use rustc_hash::FxHashMap;

use crate::logic::{
    Args, Body, Definition, FunId, Function, Head, Op, Origin, Program, RecursiveFunction,
    RecursiveGroup, Subst, Term, VarId,
};

/// A function that wraps its argument at each call would need copies without end.
const MOST_COPIES: usize = 12;
const MOST_INLINED: usize = 64;
/// Inlining may double a term's size each time.
const LARGEST_INLINED: u32 = 10_000;

/// The group of these members. `cycle` has them, and the functions that they recurse through.
pub(super) fn first_order(
    program: &mut Program,
    mut members: Vec<RecursiveFunction>,
    cycle: &[FunId],
) -> Option<RecursiveGroup> {
    let asserted: Vec<FunId> = members.iter().map(|member| member.function).collect();
    let mut specializer = Specializer { program, cycle, copies: Vec::new(), inlined: 0 };
    let mut next = 0;
    while next < members.len() {
        members[next].body = specializer.body(&members[next].body)?;
        next += 1;
        let new = &specializer.copies[members.len() - asserted.len()..];
        members.extend(new.iter().map(|copy| copy.member.clone()));
    }

    let terms = program.subterms(members.iter().flat_map(|member| member.body.terms()));
    let is_direct = |term: Term| match program.head(term) {
        Head::Partial(fun) => !cycle.contains(&fun),
        Head::Call(fun) => !cycle.contains(&fun) || asserted.contains(&fun),
        _ => true,
    };
    terms.into_iter().all(is_direct).then_some(RecursiveGroup { members })
}

/// A call in prefix order, as far as it is made of closures over the group.
#[derive(PartialEq, Eq)]
enum Part {
    Function { function: FunId, arguments: usize },
    Argument,
}

/// A defined function, copied for the calls of one shape.
struct Specialized {
    shape: Vec<Part>,
    /// Its body is still that of the original, with the closures put in.
    member: RecursiveFunction,
}

struct Specializer<'a> {
    program: &'a mut Program,
    cycle: &'a [FunId],
    copies: Vec<Specialized>,
    inlined: usize,
}

impl Specializer<'_> {
    fn body(&mut self, body: &Body) -> Option<Body> {
        map_body(body, &mut |term| self.term(term))
    }

    fn term(&mut self, root: Term) -> Option<Term> {
        let mut done: FxHashMap<Term, Term> = FxHashMap::default();
        for term in self.program.subterms([root]) {
            let args: Args = self.program.args(term).iter().map(|arg| done[arg]).collect();
            done.insert(term, self.node(self.program.head(term), &args)?);
        }
        Some(done[&root])
    }

    /// What stands for the head at arguments that have been dealt with.
    fn node(&mut self, head: Head, args: &[Term]) -> Option<Term> {
        match head {
            Head::Op(Op::Apply) => {
                if let Some(function) = self.as_closure(args[0]) {
                    let captured = self.program.args(args[0]);
                    let all: Args = captured.iter().chain(&args[1..]).copied().collect();
                    return self.node(Head::Call(function), &all);
                }
            }
            Head::Call(function) if self.recurses(function, args) => {
                if let Some(definition) = self.program[function].definition.clone() {
                    return self.defined_call(function, &definition, args);
                }
            }
            _ => {}
        }
        Some(self.program.make(head, args))
    }

    /// Whether the function, given these arguments, may call the group.
    fn recurses(&self, function: FunId, args: &[Term]) -> bool {
        self.cycle.contains(&function) || args.iter().any(|&arg| self.as_closure(arg).is_some())
    }

    /// The function of a partial application that may call the group.
    fn as_closure(&self, term: Term) -> Option<FunId> {
        let Head::Partial(function) = self.program.head(term) else { return None };
        self.recurses(function, self.program.args(term)).then_some(function)
    }

    fn defined_call(&mut self, fun: FunId, definition: &Definition, args: &[Term]) -> Option<Term> {
        if let Definition { params, decreasing: None, body: Body::Leaf(body) } = definition {
            self.inlined += 1;
            let inlined = self.program.substitute(*body, &Subst::zip(params, args));
            let is_small = self.program.size(inlined) <= LARGEST_INLINED;
            return if is_small && self.inlined <= MOST_INLINED {
                self.term(inlined)
            } else {
                None
            };
        }
        let (mut shape, mut passed) = (Vec::new(), Vec::new());
        self.take_apart(fun, args, &mut shape, &mut passed);
        let copy = match self.copies.iter().find(|copy| copy.shape == shape) {
            Some(known) => known.member.function,
            None if self.copies.len() < MOST_COPIES => self.copy(fun, definition, args, shape)?,
            None => return None,
        };
        Some(self.program.call(copy, &passed))
    }

    /// Adds the call's shape, and the arguments that its copy is passed.
    fn take_apart(&self, fun: FunId, args: &[Term], shape: &mut Vec<Part>, passed: &mut Vec<Term>) {
        shape.push(Part::Function { function: fun, arguments: args.len() });
        for &arg in args {
            if let Some(inner) = self.as_closure(arg) {
                self.take_apart(inner, self.program.args(arg), shape, passed);
            } else {
                shape.push(Part::Argument);
                passed.push(arg);
            }
        }
    }

    fn copy(
        &mut self,
        original: FunId,
        definition: &Definition,
        args: &[Term],
        shape: Vec<Part>,
    ) -> Option<FunId> {
        let mut params = Vec::new();
        let mut general = Args::new();
        for (&param, &arg) in definition.params.iter().zip(args) {
            general.push(self.generalized(arg, param, &mut params));
        }
        let program = &mut *self.program;
        let recursing = program[self.cycle[0]].name.clone();
        let function = program.add_function(Function {
            name: program.unused_name(&format!("{}_in_{recursing}", program[original].name)),
            params: params.iter().map(|&param| program[param].sort).collect(),
            result: program[original].result,
            origin: Origin::Reader,
            definition: None,
        });
        let subst = Subst::zip(&definition.params, &general);
        let body = map_body(&definition.body, &mut |term| Some(program.substitute(term, &subst)))?;
        let copy_of = Some(program.call(original, &general));
        let member = RecursiveFunction { function, params, domain: Term::TRUE, body, copy_of };
        self.copies.push(Specialized { shape, member });
        Some(function)
    }

    /// The argument with a new parameter, named like `model`, for each part that is no closure.
    fn generalized(&mut self, arg: Term, model: VarId, params: &mut Vec<VarId>) -> Term {
        let Some(function) = self.as_closure(arg) else {
            let name = self.program[self.program.as_var(arg).unwrap_or(model)].name.clone();
            let param = self.program.add_variable(name, self.program.sort(arg));
            params.push(param);
            return self.program.var(param);
        };
        let captured = self.program.args_owned(arg);
        let captured: Args =
            captured.iter().map(|&it| self.generalized(it, model, params)).collect();
        self.program.make(Head::Partial(function), &captured)
    }
}

fn map_body(body: &Body, change: &mut impl FnMut(Term) -> Option<Term>) -> Option<Body> {
    match body {
        Body::Leaf(term) => change(*term).map(Body::Leaf),
        Body::Match(subject, arms) => {
            let subject = change(*subject)?;
            let arms =
                arms.iter().map(|(fields, arm)| Some((fields.clone(), map_body(arm, change)?)));
            Some(Body::Match(subject, arms.collect::<Option<_>>()?))
        }
    }
}
