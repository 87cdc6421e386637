//! The library's Booleans and integers, which the query has built in.

use dashu_int::UBig;

use super::reduce::spine;
use super::{Instance, Outcome, Scope, Translator, unsupported};
use crate::coq::gallina::syntax::Term;

pub(super) const BOOL: &str = "Coq.Init.Datatypes.bool";
pub(super) const SUMBOOL: &str = "Coq.Init.Specif.sumbool";
pub(super) const SUMOR: &str = "Coq.Init.Specif.sumor";
pub(super) const REFLECT: &str = "Coq.Bool.Bool.reflect";
/// Where Rocq 9 has it.
pub(super) const CORE_REFLECT: &str = "Coq.Init.Datatypes.reflect";
pub(super) const Z: &str = "Coq.Numbers.BinNums.Z";

/// The library's modules, each with the prefix of its short names. Some include each other.
const MODULES: [(&str, &str); 20] = [
    ("Init.Datatypes", ""),
    ("Init.Specif", ""),
    ("Bool.Bool", "Bool."),
    ("Numbers.BinNums", ""),
    ("Init.Nat", "Nat."),
    ("Arith.PeanoNat.Nat", "Nat."),
    ("ZArith.BinInt.Z", "Z."),
    ("ZArith.BinIntDef.Z", "Z."),
    ("BinNums.IntDef.Z", "Z."),
    ("NArith.BinNat.N", "N."),
    ("NArith.BinNatDef.N", "N."),
    ("BinNums.NatDef.N", "N."),
    ("PArith.BinPos.Pos", "Pos."),
    ("PArith.BinPosDef.Pos", "Pos."),
    ("BinNums.PosDef.Pos", "Pos."),
    ("Strings.String", "String."),
    ("Strings.Ascii", "Ascii."),
    ("Arith.EqNat", "EqNat."),
    ("ZArith.Zbool", "Zbool."),
    ("Numbers.Natural.Peano.NPeano.Nat", "Nat."),
];

/// The one name, such as `Z.add`, for all the full names of a constant in these modules.
pub(super) fn library_name(full_name: &str) -> Option<String> {
    let (module, label) = full_name.strip_prefix("Coq.")?.rsplit_once('.')?;
    let (_, prefix) = MODULES.iter().find(|(name, _)| *name == module)?;
    Some(format!("{prefix}{label}"))
}

/// How many arguments an operator takes, and its call with `#x` and `#y` for the first two.
fn operator(name: &str) -> Option<(usize, &'static str)> {
    Some(match name {
        "true" => (0, "true"),
        "false" => (0, "false"),
        "left" | "ReflectT" | "Bool.ReflectT" => (0, "true"),
        "right" | "ReflectF" | "Bool.ReflectF" => (0, "false"),
        "negb" => (1, "(not #x)"),
        "andb" => (2, "(and #x #y)"),
        "orb" => (2, "(or #x #y)"),
        "Nat.eqb" | "Z.eqb" | "N.eqb" | "Pos.eqb" | "String.eqb" | "Ascii.eqb" => (2, "(= #x #y)"),
        "Z0" => (0, "0"),
        "Z.add" => (2, "(+ #x #y)"),
        "Z.sub" => (2, "(- #x #y)"),
        "Z.mul" => (2, "(* #x #y)"),
        "Z.opp" => (1, "(- #x)"),
        "Z.succ" => (1, "(+ #x 1)"),
        "Z.pred" => (1, "(- #x 1)"),
        "Z.double" => (1, "(* 2 #x)"),
        "Z.square" => (1, "(* #x #x)"),
        "Z.div2" => (1, "(div #x 2)"),
        "Z.le" | "Z.leb" => (2, "(<= #x #y)"),
        "Z.lt" | "Z.ltb" => (2, "(< #x #y)"),
        "Z.ge" | "Z.geb" => (2, "(>= #x #y)"),
        "Z.gt" | "Z.gtb" => (2, "(> #x #y)"),
        _ => return None,
    })
}

/// The body of a function on integers. It has the parameters `#x` and `#y`, calls itself `#f` and
/// may bind `#v`. `#a0`, `#a1`, ... are the constructors of `#x`, and `#r0`, ... those of the result.
fn definition(name: &str) -> Option<&'static str> {
    Some(match name {
        "Z.max" => "(ite (< #x #y) #y #x)",
        "Z.min" => "(ite (< #y #x) #y #x)",
        "Z.abs" => "(ite (< #x 0) (- #x) #x)",
        "Z.sgn" => "(ite (< #x 0) (- 1) (ite (= #x 0) 0 1))",
        "Z.even" => "(= (mod #x 2) 0)",
        "Z.odd" => "(= (mod #x 2) 1)",
        "Z.compare" => "(ite (< #x #y) #r1 (ite (= #x #y) #r0 #r2))",
        "Z.div" => "(ite (= #y 0) 0 (ite (< 0 #y) (div #x #y) (div (- #x) (- #y))))",
        "Z.modulo" => "(ite (= #y 0) #x (ite (< 0 #y) (mod #x #y) (- (mod (- #x) (- #y)))))",
        "Z.quot" => "(ite (= #y 0) 0 (ite (<= 0 #x) (div #x #y) (- (div (- #x) #y))))",
        "Z.rem" => "(ite (= #y 0) #x (ite (<= 0 #x) (mod #x #y) (- (mod (- #x) #y))))",
        "Z.pow" => "(ite (< #y 0) 0 (ite (= #y 0) 1 (* #x (#f #x (- #y 1)))))",
        "Z.of_nat" => "(match #x ((#a0 0) ((#a1 #v) (+ (#f #v) 1))))",
        "Z.to_nat" => "(ite (<= #x 0) #r0 (#r1 (#f (- #x 1))))",
        "Z.abs_nat" => "(ite (= #x 0) #r0 (#r1 (#f (ite (< #x 0) (- (- #x) 1) (- #x 1)))))",
        "Z.to_pos" => {
            "(ite (<= #x 1) #r2 (ite (= (mod #x 2) 0) (#r1 (#f (div #x 2))) (#r0 (#f (div #x 2)))))"
        }
        "Zpos" => "(match #x (((#a0 #v) (+ (* 2 (#f #v)) 1)) ((#a1 #v) (* 2 (#f #v))) (#a2 1)))",
        "Zneg" => {
            "(match #x (((#a0 #v) (- (* 2 (#f #v)) 1)) ((#a1 #v) (* 2 (#f #v))) (#a2 (- 1))))"
        }
        _ => return None,
    })
}

fn with_arguments(template: &str, args: &[String]) -> String {
    let holes = ["#x", "#y"].into_iter().zip(args);
    holes.fold(template.to_owned(), |text, (hole, arg)| text.replace(hole, arg))
}

impl Translator<'_> {
    /// A literal, or an operator with all its arguments.
    pub(super) fn builtin_call(
        &mut self,
        full_name: &str,
        args: &[Term],
        scope: &Scope,
    ) -> Outcome<Option<String>> {
        /// The largest literal exponent that is multiplied out.
        const LARGEST_EXPONENT: usize = 8;
        let Some(name) = library_name(full_name) else { return Ok(None) };
        match (&*name, args) {
            ("Nat.of_num_uint" | "Nat.of_uint", _) => return unsupported("a large unary number"),
            ("Zpos" | "Zneg", [digits]) => {
                let size = match self.integer_behind(digits)? {
                    Some(integer) => Some(self.term(integer, scope)?),
                    None => self.positive_literal(digits)?.map(|size| size.to_string()),
                };
                return Ok(
                    size.map(|size| if name == "Zpos" { size } else { format!("(- {size})") })
                );
            }
            ("Z.div" | "Z.modulo" | "Z.pow", [left, right]) => {
                let right = self.term(right, scope)?;
                let Ok(literal @ 1..) = right.parse::<usize>() else { return Ok(None) };
                let left = self.term(left, scope)?;
                return Ok(match &*name {
                    "Z.div" => Some(format!("(div {left} {right})")),
                    "Z.modulo" => Some(format!("(mod {left} {right})")),
                    _ => (2..=LARGEST_EXPONENT)
                        .contains(&literal)
                        .then(|| format!("(* {})", vec![left; literal].join(" "))),
                });
            }
            _ => {}
        }
        Ok(match operator(&name) {
            Some((0, constant)) => Some(constant.to_owned()),
            Some((arity, template)) if arity == args.len() => {
                Some(with_arguments(template, &self.terms(args, scope)?))
            }
            _ => None,
        })
    }

    fn positive_literal(&mut self, mut term: &Term) -> Outcome<Option<UBig>> {
        let mut value = UBig::ZERO;
        for position in 0.. {
            let (head, args) = spine(term);
            let digit = self.full_name(head)?.as_deref().and_then(library_name);
            if matches!(digit.as_deref(), Some("xI" | "xH")) {
                value += UBig::ONE << position;
            }
            match (digit.as_deref(), args) {
                (Some("xI" | "xO"), [higher]) => term = higher,
                (Some("xH"), []) => break,
                _ => return Ok(None),
            }
        }
        Ok(Some(value))
    }

    /// The body of a function that does not get the library's own, which works on binary digits.
    pub(super) fn builtin_body(
        &mut self,
        full_name: &str,
        instance: &Instance,
    ) -> Outcome<Option<String>> {
        let Some(name) = library_name(full_name) else { return Ok(None) };
        let Some(template) = definition(&name).or(operator(&name).map(|(_, call)| call)) else {
            return Ok(None);
        };
        let mut body = template.replace("#f", &instance.name);
        body = body.replace("#v", &self.variable_name(&"rest".into()));
        let first_sort = instance.params.first().map(|param| param.sort.clone());
        for (prefix, sort) in [("#a", first_sort), ("#r", Some(self.sort(&instance.result)?))] {
            let constructors = sort.and_then(|sort| self.state.constructors.get(&sort));
            for (position, constructor) in constructors.into_iter().flatten().enumerate() {
                body = body.replace(&format!("{prefix}{position}"), constructor);
            }
        }
        let params: Vec<String> = instance.params.iter().map(|it| it.name.clone()).collect();
        Ok(Some(with_arguments(&body, &params)))
    }
}
