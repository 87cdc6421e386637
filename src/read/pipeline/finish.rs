//! Copying what the problem needs out of the builder, under unique names.

use rustc_hash::FxHashMap;

use super::builder::{Builder, Fact, Quantified, Role};
use super::remark::sentences;
use super::termination::groups;
use crate::logic::{
    Args, Assumption, AssumptionId, Body, CtorId, Definition, Equation, FunId, Function, Goal,
    Head, Problem, Program, Quantifier, Sort, SortId, Statement, Subst, Term, VarId,
};
use crate::read::names::{Names, Wanted};

/// A suffix made of type arguments is cut to this many characters.
const LONGEST_SUFFIX: usize = 48;

/// Every program starts with the sorts `Bool` and `Int`.
const BUILTIN_SORTS: usize = 2;
/// Every program starts with the constructors of `Bool`.
const BUILTIN_CTORS: usize = 2;

/// A sort, constructor or function that needs a unique name.
struct Entry<'b> {
    name: &'b str,
    type_args: &'b [SortId],
    /// Whether the query wrote the name.
    is_written: bool,
}

impl Builder<'_> {
    pub(super) fn finish(mut self, text: &str, goal_names: &mut Names) -> Problem {
        let order = self.canonical_order();
        let callees_first = groups(&self, &order.functions);
        let funs: Vec<FunId> = callees_first.into_iter().flat_map(|group| group.members).collect();
        let mut copier = Copier::new(&self.program, self.signature(&funs), &funs);
        for (index, &fun) in funs.iter().enumerate() {
            let definition = self.program[fun].definition.as_ref().map(|d| copier.definition(d));
            copier.new[FunId::new(index)].definition = definition;
        }
        let wanted = self.goals.iter().map(|goal| Wanted::written_or(goal.name, "goal"));
        let wanted = goal_names.claim_all(wanted.collect());
        let mut names = Names::default();
        let goals = (self.goals.iter().zip(wanted))
            .map(|(goal, name)| Goal {
                name: names.claim(&name),
                statement: copier.statement(&goal.statement),
            })
            .collect();
        let name = |fact: &Fact| match (fact.name, fact.defines) {
            (Some(name), _) => names.claim(name),
            (None, Some(fun)) => names.claim(&format!("{}_equation", self.program[fun].name)),
            (None, None) => names.claim("assumption"),
        };
        let mut fact_names: Vec<String> = self.facts.iter().map(name).collect();
        let mut assumptions = Vec::new();
        for &fun in &funs {
            if let Some(quantified) = &self.notes[fun.index()].quantified {
                copier.quantifier(fun, quantified, &mut names, &mut assumptions);
            }
        }
        let assumption = |&at: &usize| Assumption {
            name: std::mem::take(&mut fact_names[at]),
            statement: copier.statement(&self.facts[at].statement),
            defines: self.facts[at].defines.map(|fun| copier.funs[&fun]),
        };
        assumptions.extend(order.facts.iter().map(assumption));
        Problem {
            program: copier.new,
            syntax: self.rules.syntax,
            assumptions,
            unused: sentences(self.unused, text),
            warnings: sentences(self.module.warnings.clone(), text),
            goals,
            earlier_reading: None,
        }
    }

    /// Whether the sort is one that a polymorphic assertion is stated at, or is built from one.
    fn is_generic(&self, sort: SortId) -> bool {
        let origin = self.instances.origins.get(&sort).filter(|_| self.reading.states_generically);
        origin.is_some_and(|origin| {
            origin.former.is_none() || origin.args.iter().any(|&arg| self.is_generic(arg))
        })
    }

    fn type_args(&self, sort: SortId) -> &[SortId] {
        self.instances.origins.get(&sort).map_or(&[], |origin| &origin.args)
    }

    fn append_sorts(&self, sorts: &[SortId], text: &mut String) {
        for &sort in sorts {
            if text.len() < LONGEST_SUFFIX {
                text.push('_');
                text.push_str(sort_name(&self.program[sort]));
                self.append_sorts(self.type_args(sort), text);
            }
        }
    }

    /// A unique name for each of a namespace's entries. Earlier entries have the first choice.
    fn unique_names(&self, entries: &[Entry]) -> Vec<String> {
        let mut instances = FxHashMap::<_, usize>::default();
        // Generic instances do not cost the others their plain names.
        let is_generic = |entry: &Entry| entry.type_args.iter().any(|&arg| self.is_generic(arg));
        for entry in entries {
            let count = instances.entry((entry.name, entry.is_written)).or_default();
            if !is_generic(entry) {
                *count += 1;
            }
        }
        let wanted = entries.iter().map(|entry| {
            let mut suffix = String::new();
            if instances[&(entry.name, entry.is_written)] > 1 || is_generic(entry) {
                self.append_sorts(entry.type_args, &mut suffix);
            }
            let is_preferred = entry.is_written && suffix.is_empty();
            Wanted { name: entry.name.to_owned() + &suffix, is_preferred }
        });
        Names::default().claim_all(wanted.collect())
    }

    /// A program with the builder's sorts and constructors under their ids, and with `funs`.
    fn signature(&self, funs: &[FunId]) -> Program {
        let old = &self.program;
        let mut new = Program::new();
        let declared = |sort| self.instances.origins.get(&sort).is_some_and(|o| o.former.is_some());
        let named = |&sort: &SortId| !matches!(old[sort], Sort::Function { .. });
        let sorts = old.sort_ids().filter(named);
        let entries: Vec<_> = sorts
            .map(|sort| Entry {
                name: sort_name(&old[sort]),
                type_args: self.type_args(sort),
                is_written: declared(sort),
            })
            .collect();
        let mut names = self.unique_names(&entries).into_iter().skip(BUILTIN_SORTS);
        for sort in old.sort_ids().skip(BUILTIN_SORTS) {
            match &old[sort] {
                Sort::Function { params, result } => new.function_sort(params.clone(), *result),
                Sort::Data { .. } => new.add_datatype(names.next().unwrap_or_default()),
                _ => new.add_unknown_sort(names.next().unwrap_or_default()),
            };
        }
        let ctors = (0..old.sort_ids().map(|sort| old.ctors_of(sort).len()).sum()).map(CtorId::new);
        let ctor_entries = ctors.clone().map(|ctor| Entry {
            name: &old[ctor].name,
            type_args: self.type_args(old[ctor].sort),
            is_written: true,
        });
        let fun_entries = funs.iter().map(|&fun| {
            let notes = &self.notes[fun.index()];
            let is_written = !matches!(notes.role, Role::Helper | Role::Tester(_));
            Entry { name: &old[fun].name, type_args: &notes.type_args, is_written }
        });
        let entries: Vec<_> = ctor_entries.chain(fun_entries).collect();
        let mut names = self.unique_names(&entries).into_iter();
        for (ctor, name) in ctors.zip(&mut names).skip(BUILTIN_CTORS) {
            new.add_ctor(old[ctor].sort, name, old[ctor].fields.clone());
        }
        for (&fun, name) in funs.iter().zip(names) {
            let Function { ref params, result, origin, .. } = old[fun];
            new.add_function(Function {
                name,
                params: params.clone(),
                result,
                origin,
                definition: None,
            });
        }
        new.spellings = self.spellings(funs).into();
        new
    }
}

fn sort_name(sort: &Sort) -> &str {
    match sort {
        Sort::Int => "Int",
        Sort::Data { name, .. } | Sort::Unknown { name } => name,
        Sort::Function { .. } => "fun",
    }
}

/// Copies definitions and statements, each with variables of its own.
struct Copier<'d> {
    old: &'d Program,
    new: Program,
    funs: FxHashMap<FunId, FunId>,
    vars: FxHashMap<VarId, VarId>,
    terms: FxHashMap<Term, Term>,
}

impl<'d> Copier<'d> {
    fn new(old: &'d Program, new: Program, funs: &[FunId]) -> Self {
        let funs = funs.iter().copied().zip(new.function_ids()).collect();
        Copier { old, new, funs, vars: FxHashMap::default(), terms: FxHashMap::default() }
    }

    fn begin(&mut self, vars: &[VarId]) -> Vec<VarId> {
        self.vars.clear();
        self.terms.clear();
        vars.iter().map(|&var| self.var(var)).collect()
    }

    fn var(&mut self, var: VarId) -> VarId {
        let old = &self.old[var];
        *self.vars.entry(var).or_insert_with(|| self.new.add_variable(old.name.clone(), old.sort))
    }

    fn definition(&mut self, definition: &Definition) -> Definition {
        let params = self.begin(&definition.params);
        Definition { params, decreasing: definition.decreasing, body: self.body(&definition.body) }
    }

    /// Adds a quantifier to the new program, and its two assumptions to `assumptions`.
    fn quantifier(
        &mut self,
        predicate: FunId,
        quantified: &Quantified,
        names: &mut Names,
        assumptions: &mut Vec<Assumption>,
    ) {
        let predicate = self.funs[&predicate];
        let witnesses: Vec<FunId> = quantified.witnesses.iter().map(|fun| self.funs[fun]).collect();
        let params = self.begin(&quantified.params);
        let bound: Vec<VarId> = quantified.bound.iter().map(|&var| self.var(var)).collect();
        let body = self.term(quantified.body);

        let program = &mut self.new;
        let args = program.vars(&params);
        let call = program.call(predicate, &args);
        let chosen: Vec<Term> = witnesses.iter().map(|&fun| program.call(fun, &args)).collect();
        let body_at_witnesses = program.substitute(body, &Subst::zip(&bound, &chosen));
        let mut assume = |suffix: &str, vars: Vec<VarId>, premise: Term, conclusion: Term| {
            let name = names.claim(&format!("{}_{suffix}", program[predicate].name));
            let premises = vec![Equation::new(premise, Term::TRUE)];
            let conclusion = Equation::new(conclusion, Term::TRUE);
            let statement = Statement { vars, premises, conclusion };
            assumptions.push(Assumption { name, statement, defines: None });
            AssumptionId::new(assumptions.len() - 1)
        };
        let elimination = assume("elimination", [&params[..], &bound[..]].concat(), call, body);
        let introduction = assume("introduction", params.clone(), body_at_witnesses, call);
        program.quantifiers.push(Quantifier {
            predicate,
            params,
            bound,
            body,
            witnesses,
            elimination,
            introduction,
        });
    }

    fn body(&mut self, body: &Body) -> Body {
        match body {
            Body::Leaf(term) => Body::Leaf(self.term(*term)),
            Body::Match(term, arms) => {
                let term = self.term(*term);
                let arms = arms.iter().map(|(fields, arm)| {
                    (fields.iter().map(|&field| self.var(field)).collect(), self.body(arm))
                });
                Body::Match(term, arms.collect())
            }
        }
    }

    fn statement(&mut self, statement: &Statement) -> Statement {
        let vars = self.begin(&statement.vars);
        Statement { vars, ..statement.map(|term| self.term(term)) }
    }

    fn term(&mut self, term: Term) -> Term {
        let old = self.old;
        if let Some(&done) = self.terms.get(&term) {
            return done;
        }
        if let Some(value) = old.as_int(term) {
            return self.new.int(value.clone());
        }
        let head = match old.head(term) {
            Head::Var(var) => Head::Var(self.var(var)),
            Head::Call(fun) => Head::Call(self.funs[&fun]),
            Head::Partial(fun) => Head::Partial(self.funs[&fun]),
            head => head,
        };
        let args: Args = old.args(term).iter().map(|&arg| self.term(arg)).collect();
        let copy = self.new.make(head, &args);
        self.terms.insert(term, copy);
        copy
    }
}
