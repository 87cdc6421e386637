//! The built-ins, by names and statements that hold whatever the host has opened or hidden.

use equicert_kernel::logic::Op;
use num_bigint::{BigInt, Sign};

use crate::script::Builtin;
use crate::{CoqDeclaration, CoqHost};

/// A name that the standard library has.
pub struct Constant {
    module: &'static str,
    name: &'static str,
}

impl Constant {
    pub fn of_builtin(builtin: Builtin) -> Option<Constant> {
        let module = match builtin {
            Builtin::Bool | Builtin::True | Builtin::False => "Datatypes",
            Builtin::Top | Builtin::Bottom | Builtin::Congr => "Logic",
            Builtin::Refl | Builtin::Symm | Builtin::Trans => "Logic",
            Builtin::Int => "BinNums",
            Builtin::IntTestRefl => "BinInt",
            _ => return None,
        };
        Some(Constant { module, name: crate::coq::library::entry(builtin).name })
    }

    pub fn of_operator(op: Op) -> Constant {
        let (module, name) = match op {
            Op::Add => ("BinInt", "Z.add"),
            Op::Sub => ("BinInt", "Z.sub"),
            Op::Neg => ("BinInt", "Z.opp"),
            Op::Mul => ("BinInt", "Z.mul"),
            Op::Le => ("BinInt", "Z.leb"),
            Op::Lt => ("BinInt", "Z.ltb"),
            Op::Eq => ("BinInt", "Z.eqb"),
            Op::And => ("Datatypes", "andb"),
            Op::Or => ("Datatypes", "orb"),
            _ => ("Datatypes", "negb"),
        };
        Constant { module, name }
    }

    pub fn is_about_integers(&self) -> bool {
        self.module.starts_with("Bin")
    }

    pub fn spelled(&self, host: &CoqHost, is_plain: bool) -> String {
        let is_visible = if self.is_about_integers() { host.has_integers } else { is_plain };
        if is_visible { self.name.to_owned() } else { format!("{}.{}", self.module, self.name) }
    }
}

/// An integer that needs no parentheses. Numerals need their module to be imported.
pub fn literal(value: &BigInt, host: &CoqHost) -> String {
    let constructor = match value.sign() {
        Sign::Minus if host.has_integers => return format!("({value})%Z"),
        _ if host.has_integers => return format!("{value}%Z"),
        Sign::NoSign => return "BinNums.Z0".to_owned(),
        Sign::Plus => "Zpos",
        Sign::Minus => "Zneg",
    };
    let digits = value.magnitude().to_radix_le(2);
    let lower = digits.iter().take(digits.len() - 1);
    let opened: String =
        lower.map(|&digit| if digit == 0 { "(BinNums.xO " } else { "(BinNums.xI " }).collect();
    format!("(BinNums.{constructor} {opened}BinNums.xH{}", ")".repeat(digits.len()))
}

/// The lemma that supplies a built-in which the standard library lacks.
pub fn lemma(builtin: Builtin, host: &CoqHost) -> Option<CoqDeclaration> {
    let (statement, tactics) = match builtin {
        Builtin::AndIntro => (
            "forall a b, a = {true} -> b = {true} -> {andb} a b = {true}",
            "intros [] []; trivial.",
        ),
        Builtin::AndLeft => {
            ("forall a b, {andb} a b = {true} -> a = {true}", "intros [] []; trivial.")
        }
        Builtin::AndRight => {
            ("forall a b, {andb} a b = {true} -> b = {true}", "intros [] []; trivial.")
        }
        Builtin::IntTestSound => ("forall a b, {Z}.eqb a b = {true} -> a = b", "apply {Z}.eqb_eq."),
        Builtin::ProductSign => (
            "forall a b, {Z}.leb {0} a = {true} -> {Z}.leb {0} b = {true} ->\n  \
             {Z}.leb {0} ({Z}.mul a b) = {true}",
            "intros. apply {Z}.leb_le, {Z}.mul_nonneg_nonneg; lia.",
        ),
        Builtin::MeasureInduction => (
            "forall P : _ -> Prop,\n  (forall n, (forall m, {Z}.leb {0} m = {true} -> \
             {Z}.ltb m n = {true} -> P m) -> P n) ->\n  forall n, P n",
            "intros P' step'. apply (well_founded_ind ({Z}.lt_wf {0})). intros n' IH'.\n\
             apply step'. intros. apply IH'. lia.",
        ),
        _ => return None,
    };
    let spelled = |text: &str| {
        text.replace("{true}", "Datatypes.true")
            .replace("{andb}", "Datatypes.andb")
            .replace("{Z}", if host.has_integers { "Z" } else { "BinInt.Z" })
            .replace("{0}", &literal(&BigInt::ZERO, host))
    };
    Some(CoqDeclaration {
        names: vec![format!("{}_{}", host.prefix, crate::coq::library::entry(builtin).name)],
        statement: spelled(statement),
        tactics: Some(spelled(tactics)),
        uses_integers: statement.contains("{Z}"),
        ..CoqDeclaration::default()
    })
}
