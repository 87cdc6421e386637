//! What a Lean file takes from the prelude, and the few facts it proves for itself.

use crate::names::Reserved;
use crate::script::Builtin;

/// Quotes make any keyword a name, so their list need not be complete. It spares the reader a
/// variable called `«fun»`.
pub const RESERVED: Reserved = Reserved {
    everywhere: "
        Prop Sort Type abbrev add_decl_doc at attribute axiom bif binder_predicate break
        builtin_initialize by by_elab calc catch class coinductive continue dbg_trace
        declare_simp_like_tactic declare_syntax_cat decreasing_by def deriving do dsimproc elab
        elab_rules else end eval_prec eval_prio example exists export extends finally for forall
        from fun generalizing grind_pattern have haveI hiding if import in include include_str
        inductive infix infixl infixr init_quot initialize instance leading_parser let letI
        let_delayed let_expr let_fun let_tmp local macro macro_rules match match_expr matches
        max_prec meta mod_cast module mut mutual namespace nat_lit no_index nofun nomatch
        noncomputable nonrec notation omit opaque open partial partial_fixpoint postfix prefix
        prelude private protected public renaming repeat return run_cmd run_elab run_meta scoped
        seal section set_option show simproc sorry structure suffices syntax termination_by then
        theorem this trailing_parser try unif_hint universe unless unsafe unseal until using
        variable where while with without_expected_type

        StateRefT builtin_dsimproc builtin_dsimproc_decl builtin_simproc builtin_simproc_decl
        coinductive_fixpoint dsimproc_decl grind_propagator inductive_fixpoint init_grind_norm
        norm_cast_add_elim recommended_spelling register_tactic_tag show_term show_term_elab
        simproc_decl tactic_extension with_annotate_term

        below binductionOn brecOn casesOn ctorElim ctorElimType ctorIdx ibelow noConfusion
        noConfusionType rec recOn structural toCtorIdx

        Recursion

        Bool Eq False Int True cond congrArg decide decide_eq_false decide_eq_true false
        of_decide_eq_false of_decide_eq_true rfl sorryAx true

        Classical Exists Iff Nonempty propext

        hardest_case hardest_suffices none_exists reflect_and reflect_if reflect_iff reflect_implies
        reflect_negb reflect_not reflect_or truth_fails truth_holds truth_of

        andb_intro andb_left andb_right int_eqb_refl int_eqb_sound measure_ind product_sign quotient
        quotient_remainder remainder remainder_high remainder_low",
    for_variables: "id inferInstance isFalse isTrue namedPattern none some trivial",
    datatype_suffixes: "",
};

/// A built-in in Lean.
pub struct Entry {
    pub name: &'static str,
    /// Empty, if the prelude has it.
    pub source: &'static str,
}

pub fn entry(builtin: Builtin) -> Entry {
    let (name, source) = match builtin {
        Builtin::Logic(logic) => return super::logic::entry(logic),
        // A script for Lean is classical if it has a quantifier.
        Builtin::Entailment(_) => ("_", ""),
        Builtin::Type => ("Type", ""),
        Builtin::Prop => ("Prop", ""),
        Builtin::Int => ("Int", ""),
        Builtin::Bool => ("Bool", ""),
        Builtin::True => ("true", ""),
        Builtin::False => ("false", ""),
        Builtin::Top => ("True", ""),
        Builtin::Bottom => ("False", ""),
        Builtin::Refl => ("rfl", ""),
        Builtin::Symm => ("Eq.symm", ""),
        Builtin::Trans => ("Eq.trans", ""),
        Builtin::Congr => ("congrArg", ""),
        Builtin::IntTestRefl => ("int_eqb_refl", INT_TEST_REFL),
        Builtin::IntTestSound => ("int_eqb_sound", INT_TEST_SOUND),
        Builtin::AndIntro => ("andb_intro", AND_INTRO),
        Builtin::AndLeft => ("andb_left", AND_LEFT),
        Builtin::AndRight => ("andb_right", AND_RIGHT),
        Builtin::Div => ("quotient", "def quotient (a b : Int) : Int := a / b"),
        Builtin::Mod => ("remainder", "def remainder (a b : Int) : Int := a % b"),
        Builtin::DivMod => ("quotient_remainder", DIV_MOD),
        Builtin::ModLow => ("remainder_low", MOD_LOW),
        Builtin::ModHigh => ("remainder_high", MOD_HIGH),
        Builtin::ProductSign => ("product_sign", PRODUCT_SIGN),
        Builtin::Solve => ("Recursion.solve", RECURSION.trim_end()),
        Builtin::Measures => ("Recursion.measures", ""),
        Builtin::Descends => ("Recursion.descends", ""),
        Builtin::Unfolds => ("Recursion.unfolds", ""),
        Builtin::ListNil => ("_root_.List.nil", ""),
        Builtin::ListCons => ("_root_.List.cons", ""),
        Builtin::MeasureInduction => ("measure_ind", MEASURE_INDUCTION),
    };
    Entry { name, source }
}

const RECURSION: &str = include_str!("well_founded.lean");

const INT_TEST_REFL: &str = "\
theorem int_eqb_refl (a : Int) : decide (a = a) = true := decide_eq_true (Eq.refl a)";

const INT_TEST_SOUND: &str = "\
theorem int_eqb_sound (a b : Int) (h : decide (a = b) = true) : a = b := of_decide_eq_true h";

const AND_INTRO: &str = "\
theorem andb_intro (a b : Bool) (ha : a = true) (hb : b = true) : (a && b) = true := by
  cases a with
  | false =>
    cases ha
  | true =>
    exact hb";

const AND_LEFT: &str = "\
theorem andb_left (a b : Bool) (h : (a && b) = true) : a = true := by
  cases a with
  | false =>
    exact h
  | true =>
    exact rfl";

const AND_RIGHT: &str = "\
theorem andb_right (a b : Bool) (h : (a && b) = true) : b = true := by
  cases a with
  | false =>
    cases h
  | true =>
    exact h";

const DIV_MOD: &str = "\
theorem quotient_remainder (a b : Int) (h : decide (b = 0) = false) :
    a = b * quotient a b + remainder a b := by
  show a = b * (a / b) + a % b
  have definition := Int.emod_def a b
  omega";

const MOD_LOW: &str = "\
theorem remainder_low (a b : Int) (h : decide (b = 0) = false) :
    decide (0 ≤ remainder a b) = true := by
  refine decide_eq_true ?_
  exact Int.emod_nonneg a (of_decide_eq_false h)";

const MOD_HIGH: &str = "\
theorem remainder_high (a b : Int) (h : decide (b = 0) = false) :
    decide (remainder a b < (bif decide (b < 0) then -b else b)) = true := by
  have h := of_decide_eq_false h
  refine decide_eq_true ?_
  cases sign : decide (b < 0) with
  | false =>
    have sign := of_decide_eq_false sign
    exact @Int.emod_lt_of_pos a b (by omega)
  | true =>
    have sign := of_decide_eq_true sign
    have bound := @Int.emod_lt_of_pos a (-b) (by omega)
    have same := Int.emod_neg a b
    show a % b < -b
    omega";

const PRODUCT_SIGN: &str = "\
theorem product_sign (a b : Int) (ha : decide (0 ≤ a) = true) (hb : decide (0 ≤ b) = true) :
    decide (0 ≤ a * b) = true :=
  decide_eq_true (Int.mul_nonneg (of_decide_eq_true ha) (of_decide_eq_true hb))";

const MEASURE_INDUCTION: &str = "\
theorem measure_ind (P : Int → Prop)
    (step : ∀ (n : Int),
      (∀ (m : Int), decide (0 ≤ m) = true → decide (m < n) = true → P m) → P n) :
    ∀ (n : Int), P n := by
  have bounded : ∀ (k : Nat) (n : Int), n < (k : Int) → P n := by
    intro k
    induction k with
    | zero =>
      intro n bound
      refine step n ?_
      intro m low less
      have low := of_decide_eq_true low
      have less := of_decide_eq_true less
      refine False.elim ?_
      omega
    | succ k IH =>
      intro n bound
      refine step n ?_
      intro m low less
      have less := of_decide_eq_true less
      exact IH m (by omega)
  intro n
  exact bounded (Int.toNat n + 1) n (by omega)";
