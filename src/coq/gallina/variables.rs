//! Free variables, and substitution that captures none.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::syntax::{Arm, Binder, LetIn, Match, Name, Recursive, Term};

impl Term {
    /// The application, kept flat. Nothing is reduced.
    pub fn applied_to(self, arguments: Vec<Term>) -> Term {
        match self {
            head if arguments.is_empty() => head,
            Term::Apply(head, mut first) => {
                first.extend(arguments);
                Term::Apply(head, first)
            }
            head => Term::Apply(Rc::new(head), arguments),
        }
    }

    /// The locals that no binder of this term binds.
    pub fn free_variables(&self) -> BTreeSet<Name> {
        let mut free = BTreeSet::new();
        self.visit_free(&mut Vec::new(), &mut |leaf| {
            if let Term::Local(name) = leaf {
                free.insert(name.clone());
            }
        });
        free
    }

    /// Whether this local is free in the term.
    pub fn mentions(&self, local: &str) -> bool {
        self.free_variables().contains(local)
    }

    /// Replaces a free local.
    pub fn substitute(&self, local: &str, value: &Term) -> Term {
        self.substitute_all(&[(local.into(), value.clone())])
    }

    /// Replaces free locals, all at once.
    pub fn substitute_all(&self, values: &[(Name, Term)]) -> Term {
        let mut substitution = Substitution::default();
        for (name, value) in values {
            value.add_free_names(&mut substitution.incoming);
            substitution.locals.insert(name.clone(), value.clone());
        }
        self.add_free_names(&mut substitution.present);
        substitution.apply(self)
    }

    /// Turns the globals with these names into locals.
    pub fn with_locals(&self, names: &[Name]) -> Term {
        Substitution { localized: names, ..Substitution::default() }.apply(self)
    }

    /// Globals count too: in print, a binder of the same name would hide them.
    fn add_free_names(&self, names: &mut BTreeSet<Name>) {
        self.visit_free(&mut Vec::new(), &mut |leaf| {
            if let Term::Local(name) | Term::Global(name) = leaf {
                names.insert(name.clone());
            }
        });
    }

    /// Visits the globals and the free locals.
    fn visit_free(&self, bound: &mut Vec<Name>, visit: &mut dyn FnMut(&Term)) {
        let scope = bound.len();
        match self {
            Term::Universe(_) | Term::Other(_) => {}
            Term::Local(name) if bound.contains(name) => {}
            Term::Local(_) | Term::Global(_) => visit(self),
            Term::Apply(head, arguments) => {
                head.visit_free(bound, visit);
                arguments.iter().for_each(|argument| argument.visit_free(bound, visit));
            }
            Term::Fun(binder, body) | Term::Forall(binder, body) => {
                binder.ty.visit_free(bound, visit);
                bound.push(binder.name.clone());
                body.visit_free(bound, visit);
            }
            Term::Let(let_in) => {
                let_in.binder.ty.visit_free(bound, visit);
                let_in.value.visit_free(bound, visit);
                bound.push(let_in.binder.name.clone());
                let_in.body.visit_free(bound, visit);
            }
            Term::Match(cases) => {
                cases.subject.visit_free(bound, visit);
                cases.result.iter().for_each(|result| result.visit_free(bound, visit));
                for arm in &cases.arms {
                    bound.extend_from_slice(&arm.fields);
                    arm.body.visit_free(bound, visit);
                    bound.truncate(scope);
                }
            }
            Term::Fix(functions, _) => {
                for function in functions.iter() {
                    function.full_type().visit_free(bound, visit);
                    bound.extend(functions.iter().map(|function| function.name.clone()));
                    bound.extend(function.params.iter().map(|param| param.name.clone()));
                    function.body.visit_free(bound, visit);
                    bound.truncate(scope);
                }
            }
        }
        bound.truncate(scope);
    }
}

impl Recursive {
    /// The type of the function, with its parameters.
    pub fn full_type(&self) -> Term {
        let quantify = |body, param: &Binder| Term::Forall(Rc::new(param.clone()), Rc::new(body));
        self.params.iter().rfold(self.result.clone(), quantify)
    }
}

#[derive(Clone, Default)]
struct Substitution<'a> {
    locals: BTreeMap<Name, Term>,
    /// The globals that become locals.
    localized: &'a [Name],
    /// The names that are free in the values. A binder that has one is renamed.
    incoming: BTreeSet<Name>,
    /// The other names in scope, which a renamed binder must avoid.
    present: BTreeSet<Name>,
}

impl Substitution<'_> {
    fn apply(&self, term: &Term) -> Term {
        let under = |binder: &Binder, body: &Term| {
            let mut inner = self.clone();
            (inner.binder(binder), inner.apply(body))
        };
        match term {
            Term::Global(name) if self.localized.contains(name) => Term::Local(name.clone()),
            Term::Universe(_) | Term::Other(_) | Term::Global(_) => term.clone(),
            Term::Local(name) => self.locals.get(name).unwrap_or(term).clone(),
            Term::Apply(head, arguments) => {
                self.apply(head).applied_to(arguments.iter().map(|term| self.apply(term)).collect())
            }
            Term::Fun(binder, body) | Term::Forall(binder, body) => {
                let build = if matches!(term, Term::Fun(..)) { Term::Fun } else { Term::Forall };
                let (binder, body) = under(binder, body);
                build(Rc::new(binder), Rc::new(body))
            }
            Term::Let(let_in) => {
                let (binder, body) = under(&let_in.binder, &let_in.body);
                Term::Let(Rc::new(LetIn { binder, value: self.apply(&let_in.value), body }))
            }
            Term::Match(cases) => Term::Match(Rc::new(Match {
                subject: self.apply(&cases.subject),
                result: cases.result.as_ref().map(|result| self.apply(result)),
                arms: cases.arms.iter().map(|arm| self.clone().arm(arm)).collect(),
            })),
            Term::Fix(functions, position) => {
                let mut inner = self.clone();
                let names: Vec<Name> = functions.iter().map(|it| inner.bind(&it.name)).collect();
                let renamed = functions.iter().zip(names);
                let functions =
                    renamed.map(|(function, name)| inner.clone().function(function, name));
                Term::Fix(functions.collect(), *position)
            }
        }
    }

    fn arm(mut self, arm: &Arm) -> Arm {
        let fields = arm.fields.iter().map(|field| self.bind(field)).collect();
        Arm {
            constructor: arm.constructor.clone(),
            params: arm.params,
            fields,
            body: self.apply(&arm.body),
        }
    }

    fn function(mut self, function: &Recursive, name: Name) -> Recursive {
        Recursive {
            name,
            params: function.params.iter().map(|param| self.binder(param)).collect(),
            decreasing: function.decreasing,
            result: self.apply(&function.result),
            body: self.apply(&function.body),
        }
    }

    fn binder(&mut self, binder: &Binder) -> Binder {
        let ty = self.apply(&binder.ty);
        Binder { name: self.bind(&binder.name), ty }
    }

    /// Enters the scope of a variable, and gives its name in the result.
    fn bind(&mut self, name: &Name) -> Name {
        self.locals.remove(name);
        if !self.incoming.contains(name) {
            self.present.insert(name.clone());
            return name.clone();
        }
        let mut fresh = name.clone();
        while self.incoming.contains(&fresh) || self.present.contains(&fresh) {
            fresh = format!("{fresh}'").into();
        }
        self.incoming.insert(fresh.clone());
        self.locals.insert(name.clone(), Term::Local(fresh.clone()));
        fresh
    }
}
