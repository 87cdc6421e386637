//! Types as sorts.

use std::rc::Rc;

use super::builtins::{BOOL, CORE_REFLECT, REFLECT, SUMBOOL, Z, library_name};
use super::reduce::{apply, beta, spine, substitute, with_numbered_binders};
use super::text::is_function_sort;
use super::{Constructor, Outcome, Role, Scope, Translator, unsupported};
use crate::coq::dictionary::{Symbol, SymbolKind};
use crate::coq::gallina::syntax::{
    Arm, Binder, Declaration, Inductive, Match, Name, Term, Universe,
};

/// The library's types whose equality has a Boolean test, with the ways to name the test.
const EQUALITY_TESTS: [(&str, &[&str]); 6] = [
    ("Coq.Init.Datatypes.nat", &["Nat.eqb", "Init.Nat.eqb"]),
    ("Coq.Numbers.BinNums.positive", &["Pos.eqb"]),
    ("Coq.Numbers.BinNums.N", &["N.eqb"]),
    (Z, &["Z.eqb"]),
    ("Coq.Strings.Ascii.ascii", &["Ascii.eqb"]),
    ("Coq.Strings.String.string", &["String.eqb"]),
];

impl Translator<'_> {
    /// Makes a type variable of the statement an unknown sort.
    pub(super) fn bind_type(&mut self, name: &Name) -> Outcome<()> {
        let key = Term::Local(name.clone());
        if self.state.sorts.contains_key(&key) {
            return unsupported("two type variables of one name");
        }
        let sort = self.variable_name(name);
        self.state.query.declare_sort(sort.clone());
        self.state.dictionary.sorts.insert(sort.clone(), name.to_string());
        self.state.dictionary.type_variables.push(name.to_string());
        self.state.sorts.insert(key, sort);
        Ok(())
    }

    /// A function's sort takes all its arguments at once.
    pub(super) fn sort(&mut self, whole: &Term) -> Outcome<String> {
        let mut scope = Scope::default();
        let mut parts = Vec::new();
        let mut ty = self.head_normal(whole)?;
        while let Term::Forall(binder, result) = &ty {
            match self.role(&binder.ty, &scope)? {
                Role::Type => return unsupported("a polymorphic function as a value"),
                Role::Proof => {}
                Role::Value => parts.push(self.sort(&binder.ty)?),
            }
            scope.push(Binder::clone(binder));
            ty = self.head_normal(result)?;
        }
        let result = self.nested(|this| this.first_order_sort(&ty))?;
        if parts.is_empty() {
            return Ok(result);
        }
        parts.push(result);
        self.function_sort(whole, parts)
    }

    fn first_order_sort(&mut self, ty: &Term) -> Outcome<String> {
        let (name, args) = match spine(ty) {
            (Term::Universe(Universe::Prop), _) => return Ok("Bool".to_owned()),
            (Term::Universe(Universe::Type), _) => return unsupported("a type as a value"),
            (Term::Global(name), args) => (name, args),
            _ => match self.state.sorts.get(ty) {
                Some(sort) => return Ok(sort.clone()),
                None => return unsupported("a dependent type"),
            },
        };
        let global = self.global(name)?;
        match &*global.full_name {
            BOOL | SUMBOOL | REFLECT | CORE_REFLECT => return Ok("Bool".to_owned()),
            Z => {
                self.note_equality_test("Int", Z)?;
                return Ok("Int".to_owned());
            }
            _ => {}
        }
        let key = self.key(ty)?;
        if let Some(sort) = self.state.sorts.get(&key) {
            return Ok(sort.clone());
        }
        let wanted = self.name_of_instance(name, args)?;
        // Translating the arguments may have reached this very type.
        if let Some(sort) = self.state.sorts.get(&key) {
            return Ok(sort.clone());
        }
        let sort = self.fresh_name(&wanted);
        self.state.sorts.insert(key, sort.clone());
        self.state.dictionary.sorts.insert(sort.clone(), ty.to_string());
        self.state.dictionary.full_names.insert(sort.clone(), global.full_name.to_string());
        match &global.declaration {
            Declaration::Inductive(inductive) if inductive.is_coinductive => {
                return unsupported(format!("the coinductive type `{name}`"));
            }
            Declaration::Inductive(inductive) if !inductive.constructors.is_empty() => {
                self.datatype(&sort, inductive, args)?;
            }
            Declaration::Definition(_) => {
                return unsupported(format!("the computed type `{name}`"));
            }
            _ => self.state.query.declare_sort(sort.clone()),
        }
        self.note_equality_test(&sort, &global.full_name)?;
        Ok(sort)
    }

    /// A name such as `list_nat`. It is refused unless every argument is a type.
    fn name_of_instance(&mut self, name: &Name, args: &[Term]) -> Outcome<String> {
        /// Beyond this many bytes, a name says nothing more of the arguments.
        const LONG_NAME: usize = 40;
        let mut wanted = name.to_string();
        let mut kind = self.global(name)?.ty.clone();
        for arg in args {
            let Term::Forall(binder, rest) = self.head_normal(&kind)? else { break };
            if self.head_normal(&binder.ty)? != Term::Universe(Universe::Type) {
                return unsupported(format!("the dependent type `{name}`"));
            }
            let sort = self.sort(arg)?;
            if wanted.len() < LONG_NAME {
                wanted += "_";
                wanted += if is_function_sort(&sort) { "fun" } else { &sort };
            }
            kind = substitute(&rest, &binder.name, arg);
        }
        Ok(wanted)
    }

    fn datatype(&mut self, sort: &str, inductive: &Inductive, args: &[Term]) -> Outcome<()> {
        if args.len() != inductive.params {
            return unsupported(format!("the indexed type `{}`", inductive.name));
        }
        let names: Vec<String> =
            inductive.constructors.iter().map(|it| self.fresh_name(&it.name)).collect();
        self.state.constructors.insert(sort.to_owned(), names.clone());
        let mut constructors = Vec::new();
        for (constructor, name) in inductive.constructors.iter().zip(names) {
            let mut ty = self.type_after(constructor.ty.clone(), args)?;
            let mut scope = Scope::default();
            let mut field_types = Vec::new();
            while let Term::Forall(binder, rest) = self.head_normal(&ty)? {
                match self.role(&binder.ty, &scope)? {
                    Role::Type => {
                        return unsupported(format!("the type inside `{}`", constructor.name));
                    }
                    Role::Proof => {}
                    Role::Value => field_types.push(binder.ty.clone()),
                }
                scope.push(Binder::clone(&binder));
                ty = Term::clone(&rest);
            }
            let fields = field_types.iter().map(|ty| self.sort(ty)).collect::<Outcome<Vec<_>>>()?;
            self.state.closures.are_in_data |= fields.iter().any(|sort| is_function_sort(sort));
            let text = apply(Term::Global(constructor.name.clone()), args).to_string();
            let symbol = Symbol { text, kind: SymbolKind::Value };
            self.state.dictionary.symbols.insert(name.clone(), symbol);
            self.note_logical_arguments(&name, &field_types)?;
            constructors.push(Constructor { name, fields });
        }
        self.declare_datatype(sort.to_owned(), constructors);
        Ok(())
    }

    pub(super) fn note_logical_arguments(&mut self, symbol: &str, types: &[Term]) -> Outcome<()> {
        for (position, ty) in types.iter().enumerate() {
            if self.is_logical(ty)? {
                let positions = self.state.dictionary.logical_arguments.entry(symbol.to_owned());
                positions.or_default().push(position);
            }
        }
        Ok(())
    }

    fn note_equality_test(&mut self, sort: &str, full_name: &str) -> Outcome<()> {
        let Some((_, tests)) = EQUALITY_TESTS.iter().find(|(ty, _)| *ty == full_name) else {
            return Ok(());
        };
        for test in *tests {
            if self.state.dictionary.equality_tests.contains_key(sort) {
                break;
            }
            let found = self.attempt(|this| this.global(test))?;
            if found.is_some_and(|global| library_name(&global.full_name).is_some()) {
                self.state.dictionary.equality_tests.insert(sort.to_owned(), (*test).to_owned());
            }
        }
        Ok(())
    }

    /// The same term for all that differ only in bound names, type aliases and ways to name a global.
    pub(super) fn key(&mut self, term: &Term) -> Outcome<Term> {
        Ok(with_numbered_binders(&self.with_full_names(term)?))
    }

    fn with_full_names(&mut self, term: &Term) -> Outcome<Term> {
        let term = beta(term);
        let (head, args) = spine(&term);
        let head = match head {
            Term::Global(name) => {
                let global = self.global(name)?;
                let is_alias = matches!(global.declaration, Declaration::Definition(_))
                    && self.final_result(&global.ty)? == Term::Universe(Universe::Type);
                if let Some(meaning) = if is_alias { self.unfold(&term)? } else { None } {
                    return self.with_full_names(&meaning);
                }
                // The slash keeps a library's short name apart from every full name.
                let short = library_name(&global.full_name).map(|name| format!("/{name}").into());
                Term::Global(short.unwrap_or_else(|| global.full_name.clone()))
            }
            Term::Fun(binder, body) => {
                Term::Fun(self.binder_key(binder)?, self.with_full_names(body)?.into())
            }
            Term::Forall(binder, body) => {
                Term::Forall(self.binder_key(binder)?, self.with_full_names(body)?.into())
            }
            Term::Match(cases) => {
                let mut arms = Vec::new();
                for arm in &cases.arms {
                    arms.push(Arm { body: self.with_full_names(&arm.body)?, ..arm.clone() });
                }
                let subject = self.with_full_names(&cases.subject)?;
                Term::Match(Rc::new(Match { subject, result: None, arms }))
            }
            _ => head.clone(),
        };
        let args: Vec<Term> = args
            .iter()
            .map(|arg| self.nested(|this| this.with_full_names(arg)))
            .collect::<Outcome<_>>()?;
        Ok(apply(head, &args))
    }

    fn binder_key(&mut self, binder: &Binder) -> Outcome<Rc<Binder>> {
        Ok(Rc::new(Binder { name: binder.name.clone(), ty: self.with_full_names(&binder.ty)? }))
    }
}
