//! Checking matches, their patterns, and tests of a constructor.

use super::checker::{Checker, Global, UNNAMED, distinct};
use super::overload::the_only;
use super::resolve::{arity, unknown};
use super::typed::{CtorIx, Kind, Local, Pattern};
use super::types::{Former, Node, Ty};
use crate::read::error::{Cause, Result};
use crate::read::language::Notation;
use crate::read::limits::SCANNED_PER_STEP;
use crate::read::pipeline::coverage::{Coverage, Shape};
use crate::read::pipeline::remark::Remark;
use crate::read::position::Pos;
use crate::read::surface::{self, Arm, Name};

impl<'a> Checker<'a> {
    pub(super) fn test(
        &mut self,
        name: Name<'a>,
        subject: &surface::Expr<'a>,
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        self.expect(Ty::BOOL, wanted, name.at)?;
        let ty = self.module.types.open();
        if self.meanings(name)?.len() == 1 {
            self.ctor_of(name, ty)?;
        }
        let subject = self.check(subject, ty)?;
        let (ctor, _) = self.ctor_of(name, ty)?;
        Ok(Kind::Test(ctor, Box::new(subject)))
    }

    /// The constructor of this name that builds the type, and the types of its fields.
    fn ctor_of(&mut self, name: Name, ty: Ty) -> Result<(CtorIx, Vec<Ty>)> {
        let ctor = match self.meanings(name)?[..] {
            [Global::Ctor(ctor)] => ctor,
            [] | [_] => {
                let known = self.module.ctors.iter().map(|ctor| ctor.name);
                return Err(unknown("constructor", name, known));
            }
            _ => the_only(self.fitting_ctors(name, ty)?, name)?,
        };
        let signature = self.signature_of(Global::Ctor(ctor), &[], name)?;
        self.expect(signature.result, ty, name.at)?;
        Ok((ctor, signature.params.to_vec()))
    }

    pub(super) fn cases(
        &mut self,
        subjects: &[surface::Expr<'a>],
        arms: &[Arm<'a>],
        wanted: Ty,
        at: Pos,
    ) -> Result<Kind<'a>> {
        let types = self.open_types(subjects.len());
        let subjects = self.check_all(subjects, &types)?;
        let outer = self.locals.len();
        let mut checked = Vec::with_capacity(arms.len());
        for Arm { patterns, body } in arms {
            let mut bound = Vec::new();
            let patterns = self.patterns(patterns, &types, &mut bound)?;
            distinct(bound.into_iter())?;
            checked.push((patterns, self.check(body, wanted)?));
            self.locals.truncate(outer);
        }
        let rows: Vec<_> = checked.iter().map(|(patterns, _)| shapes(patterns)).collect();
        let ctors = &self.module.ctors;
        let sorts = &self.module.sorts;
        let siblings = |ctor: usize| {
            let all = sorts[ctors[ctor].sort.index()].ctors.clone();
            all.map(|sibling| (sibling, ctors[sibling].fields.len())).collect()
        };
        let mut coverage = Coverage { siblings: &siblings, work: &mut self.module.work, at };
        if let Some(gap) = coverage.gap(&rows, &vec![Shape::Any; types.len()])? {
            let gap: Vec<_> = gap.iter().map(|shape| self.show_shape(shape, false)).collect();
            return Err(Cause::MissingCase(gap.join(", ")).at(at));
        }
        Ok(Kind::Match(subjects, checked))
    }

    fn patterns(
        &mut self,
        patterns: &[surface::Pattern<'a>],
        types: &[Ty],
        bound: &mut Vec<Name<'a>>,
    ) -> Result<Vec<Pattern<'a>>> {
        patterns.iter().zip(types).map(|(pattern, &ty)| self.pattern(pattern, ty, bound)).collect()
    }

    fn pattern(
        &mut self,
        pattern: &surface::Pattern<'a>,
        ty: Ty,
        bound: &mut Vec<Name<'a>>,
    ) -> Result<Pattern<'a>> {
        let variable = match pattern {
            surface::Pattern::Wildcard => {
                self.locals.push(Local { name: UNNAMED, ty });
                return Ok(Pattern::Bind("_"));
            }
            surface::Pattern::Variable(name) => {
                if self.names_ctor(*name, ty)? {
                    self.warn_of_variable(*name);
                }
                name
            }
            surface::Pattern::Named(name, fields) => {
                if !fields.is_empty() || self.names_ctor(*name, ty)? {
                    let (ctor, types) = self.ctor_of(*name, ty)?;
                    if types.len() != fields.len() {
                        return Err(arity(*name, types.len(), fields.len()));
                    }
                    return Ok(Pattern::Ctor(ctor, self.patterns(fields, &types, bound)?));
                }
                name
            }
        };
        bound.push(*variable);
        self.locals.push(Local { name: variable.text, ty });
        Ok(Pattern::Bind(variable.text))
    }

    fn warn_of_variable(&mut self, name: Name) {
        let text = name.text;
        let predicate = format!(
            "binds `{text}` as a variable, as SMT-LIB says of every field; \
             write `({text})` to match the constructor"
        );
        self.module.warnings.push(Remark::new("the pattern", name.at, predicate));
    }

    /// Whether a bare name is a constructor.
    fn names_ctor(&mut self, name: Name, ty: Ty) -> Result<bool> {
        let is_ctor = |global: &Global| matches!(global, Global::Ctor(_));
        if !self.rules.resolves_patterns_by_sort {
            return Ok(self.meanings(name)?.iter().any(is_ctor));
        }
        // An unsupported declaration of the name may have hidden a constructor of this sort.
        if let Node::Apply(Former::Sort(sort), _) = self.module.types.node(ty) {
            let ctors = &self.module.ctors[self.module.sorts[sort.index()].ctors.clone()];
            self.module.work += ctors.len() / SCANNED_PER_STEP;
            return Ok(ctors.iter().any(|ctor| ctor.name == name.text && ctor.fields.is_empty()));
        }
        let fitting = self.fitting_ctors(name, ty)?;
        Ok(fitting.iter().any(|ctor| self.module.ctors[ctor.index()].fields.is_empty()))
    }

    fn show_shape(&self, shape: &Shape<usize>, nested: bool) -> String {
        let Shape::Ctor(ctor, fields) = shape else { return "_".into() };
        let mut text = self.module.ctors[*ctor].name.to_owned();
        for field in fields {
            text = text + " " + &self.show_shape(field, true);
        }
        let stands_bare = self.rules.notation == Notation::Juxtaposition && !nested;
        if fields.is_empty() || stands_bare { text } else { format!("({text})") }
    }
}

fn shapes(patterns: &[Pattern]) -> Vec<Shape<usize>> {
    let shape = |pattern: &Pattern| match pattern {
        Pattern::Bind(_) => Shape::Any,
        Pattern::Ctor(ctor, fields) => Shape::Ctor(ctor.index(), shapes(fields)),
    };
    patterns.iter().map(shape).collect()
}
