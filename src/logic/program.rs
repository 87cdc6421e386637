//! The tables of sorts, constructors, functions and variables.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::term::Terms;
use super::{Definition, Quantifier, Spellings, id};

id!(
    /// A sort.
    SortId
);
id!(
    /// A constructor.
    CtorId
);
id!(
    /// A function.
    FunId
);
id!(
    /// A variable.
    VarId
);

impl SortId {
    pub(crate) const BOOL: SortId = SortId::new(0);
    pub(crate) const INT: SortId = SortId::new(1);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Int,
    /// A datatype. `Bool` is one, with `true` before `false`.
    Data {
        name: String,
        ctors: Vec<CtorId>,
    },
    /// A non-empty sort of which nothing else is known.
    Unknown {
        name: String,
    },
    Function {
        params: Vec<SortId>,
        result: SortId,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Ctor {
    pub name: String,
    pub fields: Vec<SortId>,
    pub sort: SortId,
}

/// Why a function exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The query names it.
    Query,
    /// A reader made it: a selector, a tester, a lifted lambda or match, or a value left open.
    Reader,
    /// The prover invented it.
    Synthesized,
    /// The query leaves it unknown, and a refutation has defined it.
    Chosen,
}

#[derive(Clone, Debug)]
pub(crate) struct Function {
    /// Unique among the functions and constructors of the program.
    pub name: String,
    pub params: Vec<SortId>,
    pub result: SortId,
    pub origin: Origin,
    /// `None` for a function that only assumptions speak of.
    pub definition: Option<Definition>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// The name to show; several variables may share it.
    pub name: String,
    pub sort: SortId,
}

/// A signature, its definitions, and every term built over it.
#[derive(Clone)]
pub(crate) struct Program {
    sorts: Vec<Sort>,
    ctors: Vec<Ctor>,
    functions: Vec<Function>,
    variables: Vec<Variable>,
    pub(super) terms: Terms,
    pub spellings: Arc<Spellings>,
    /// Each after those that its body reaches.
    pub quantifiers: Vec<Quantifier>,
}

impl Program {
    /// A program with only `Bool` and `Int`.
    pub(crate) fn new() -> Self {
        let mut program = Program {
            sorts: Vec::new(),
            ctors: Vec::new(),
            functions: Vec::new(),
            variables: Vec::new(),
            terms: Terms::default(),
            spellings: Arc::default(),
            quantifiers: Vec::new(),
        };
        program.add_datatype("Bool".into());
        program.sorts.push(Sort::Int);
        for name in ["true", "false"] {
            let ctor = program.add_ctor(SortId::BOOL, name.into(), Vec::new());
            program.ctor(ctor, &[]);
        }
        program
    }

    /// Adds a datatype that has no constructors yet.
    pub(crate) fn add_datatype(&mut self, name: String) -> SortId {
        self.add_sort(Sort::Data { name, ctors: Vec::new() })
    }

    pub(crate) fn add_unknown_sort(&mut self, name: String) -> SortId {
        self.add_sort(Sort::Unknown { name })
    }

    pub(crate) fn function_sort(&mut self, params: Vec<SortId>, result: SortId) -> SortId {
        let sort = Sort::Function { params, result };
        match self.sorts.iter().position(|known| *known == sort) {
            Some(index) => SortId::new(index),
            None => self.add_sort(sort),
        }
    }

    fn add_sort(&mut self, sort: Sort) -> SortId {
        self.sorts.push(sort);
        SortId::new(self.sorts.len() - 1)
    }

    pub(crate) fn add_ctor(&mut self, sort: SortId, name: String, fields: Vec<SortId>) -> CtorId {
        let id = CtorId::new(self.ctors.len());
        self.ctors.push(Ctor { name, fields, sort });
        if let Sort::Data { ctors, .. } = &mut self.sorts[sort.index()] {
            ctors.push(id);
        }
        id
    }

    pub(crate) fn add_function(&mut self, function: Function) -> FunId {
        self.functions.push(function);
        FunId::new(self.functions.len() - 1)
    }

    pub(crate) fn add_variable(&mut self, name: impl Into<String>, sort: SortId) -> VarId {
        self.variables.push(Variable { name: name.into(), sort });
        VarId::new(self.variables.len() - 1)
    }

    /// `wanted`, or a variant of it, that no function or constructor has.
    pub(crate) fn unused_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let names = self
            .functions
            .iter()
            .map(|function| &function.name)
            .chain(self.ctors.iter().map(|ctor| &ctor.name));
        for count in 2.. {
            if names.clone().all(|taken| *taken != name) {
                break;
            }
            name = format!("{wanted}_{count}");
        }
        name
    }

    pub(crate) fn sort_ids(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.sorts.len()).map(SortId::new)
    }

    pub(crate) fn function_ids(&self) -> impl ExactSizeIterator<Item = FunId> + use<> {
        (0..self.functions.len()).map(FunId::new)
    }

    /// The constructors of a datatype in order, and none for another sort.
    pub(crate) fn ctors_of(&self, sort: SortId) -> &[CtorId] {
        match &self[sort] {
            Sort::Data { ctors, .. } => ctors,
            _ => &[],
        }
    }

    /// The position of a constructor among those of its datatype.
    pub(crate) fn ctor_rank(&self, ctor: CtorId) -> usize {
        self.ctors_of(self[ctor].sort).iter().take_while(|&&other| other != ctor).count()
    }
}

macro_rules! tables {
    ($($id:ty => $field:ident: $item:ty,)*) => {$(
        impl Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

tables! {
    SortId => sorts: Sort,
    CtorId => ctors: Ctor,
    FunId => functions: Function,
    VarId => variables: Variable,
}
