//! What a Coq file takes from the standard library, and the few facts it proves for itself.

use crate::names::Reserved;
use crate::script::Builtin;

pub const RESERVED: Reserved = Reserved {
    everywhere: "
        Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Inline Morphism Parameter Prop SProp
        Set Theorem Type Variable as at by cofix else end exists exists2 fix for forall fun if in
        let match mod return then using where with

        after before dependent eqn ltac struct until

        Recursion

        False I Query True Z andb bool eq_refl eq_sym eq_trans f_equal false negb orb true

        conj ex_intro iff_refl iff_trans proj1 proj2

        any_goal decide_exists decide_forall decode_and decode_implies decode_or encode_and
        encode_exists encode_iff encode_implies encode_not encode_or entails entails_contra
        entails_if entails_trans given_denied given_left given_premise given_right none_found
        same_exists same_forall unless_found

        hardest_case hardest_suffices none_exists reflect_and reflect_if reflect_iff reflect_implies
        reflect_negb reflect_not reflect_or truth_fails truth_holds truth_of

        andb_intro andb_left andb_right measure_ind product_sign quotient quotient_remainder
        remainder remainder_high remainder_low Z_eqb_sound",
    for_variables: "
        Abstract Acc_intro BoolSpecF BoolSpecT CompEq CompEqT CompGt CompGtT CompLt CompLtT
        Computational Eq Gt IsNeg IsNul IsPos Lt N0 None Npos O PeanoOne PeanoSucc S Some Z0
        Zdiv_rest_proof Zneg Zpos bet_S bet_emp conj cons ex_intro ex_intro2 exist exist2 existT
        existT2 exists_S exists_le identity_refl inhabits inl inleft inr inright is_eq_true le_S
        le_n left mkRmorph mk_art mk_reqe mk_rt mk_seqe mk_srt mkdiv_th mkhypo mkmorph mkpow_th
        mksign_th nil nth_O nth_S or_introl or_intror pair pairT refl_equal refl_id right tt xH xI
        xO",
    datatype_suffixes: "_ind _rec _rect _sind",
};

/// How much of the standard library a file loads. Each level includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Imports {
    #[default]
    Nothing,
    Integers,
    LinearArithmetic,
}

/// A built-in in Coq.
pub struct Entry {
    pub name: &'static str,
    pub imports: Imports,
    /// Empty, if the library has it.
    pub source: &'static str,
}

pub fn entry(builtin: Builtin) -> Entry {
    use Imports::{Integers, LinearArithmetic, Nothing};
    let (name, imports, source) = match builtin {
        Builtin::Logic(logic) => return super::logic::entry(logic),
        Builtin::Entailment(lemma) => return super::entailment::entry(lemma),
        Builtin::Type => ("Type", Nothing, ""),
        Builtin::Prop => ("Prop", Nothing, ""),
        Builtin::Int => ("Z", Integers, ""),
        Builtin::Bool => ("bool", Nothing, ""),
        Builtin::True => ("true", Nothing, ""),
        Builtin::False => ("false", Nothing, ""),
        Builtin::Top => ("True", Nothing, ""),
        Builtin::Bottom => ("False", Nothing, ""),
        Builtin::Refl => ("eq_refl", Nothing, ""),
        Builtin::Symm => ("eq_sym", Nothing, ""),
        Builtin::Trans => ("eq_trans", Nothing, ""),
        Builtin::Congr => ("f_equal", Nothing, ""),
        Builtin::IntTestRefl => ("Z.eqb_refl", Integers, ""),
        Builtin::IntTestSound => ("Z_eqb_sound", Integers, INT_TEST_SOUND),
        Builtin::AndIntro => ("andb_intro", Nothing, AND_INTRO),
        Builtin::AndLeft => ("andb_left", Nothing, AND_LEFT),
        Builtin::AndRight => ("andb_right", Nothing, AND_RIGHT),
        Builtin::Div => ("quotient", Integers, DIV),
        Builtin::Mod => ("remainder", Integers, MOD),
        Builtin::DivMod => ("quotient_remainder", LinearArithmetic, DIV_MOD),
        Builtin::ModLow => ("remainder_low", LinearArithmetic, MOD_LOW),
        Builtin::ModHigh => ("remainder_high", LinearArithmetic, MOD_HIGH),
        Builtin::ProductSign => ("product_sign", LinearArithmetic, PRODUCT_SIGN),
        Builtin::Solve => ("Recursion.solve", LinearArithmetic, RECURSION.trim_end()),
        Builtin::Measures => ("Recursion.measures", LinearArithmetic, ""),
        Builtin::Descends => ("Recursion.descends", LinearArithmetic, ""),
        Builtin::Unfolds => ("Recursion.unfolds", LinearArithmetic, ""),
        Builtin::ListNil => ("Datatypes.nil", Nothing, ""),
        Builtin::ListCons => ("Datatypes.cons", Nothing, ""),
        Builtin::MeasureInduction => ("measure_ind", LinearArithmetic, MEASURE_INDUCTION),
    };
    Entry { name, imports, source }
}

const RECURSION: &str = include_str!("well_founded.v");

const INT_TEST_SOUND: &str = "\
Lemma Z_eqb_sound : forall a b : Z, (a =? b) = true -> a = b.
Proof. intros a b. exact (proj1 (Z.eqb_eq a b)). Qed.";

const AND_INTRO: &str = "\
Lemma andb_intro : forall a b : bool, a = true -> b = true -> andb a b = true.
Proof. intros a b Ha Hb. exact (eq_trans (f_equal (fun z => andb z b) Ha) Hb). Qed.";

const AND_LEFT: &str = "\
Lemma andb_left : forall a b : bool, andb a b = true -> a = true.
Proof. intros a b H. exact (proj1 (andb_prop a b H)). Qed.";

const AND_RIGHT: &str = "\
Lemma andb_right : forall a b : bool, andb a b = true -> b = true.
Proof. intros a b H. exact (proj2 (andb_prop a b H)). Qed.";

const DIV: &str = "\
(* Euclidean, unlike Z.div. *)
Definition quotient (a b : Z) : Z := Z.sgn b * (a / Z.abs b).";

const MOD: &str = "\
Definition remainder (a b : Z) : Z := a mod Z.abs b.";

const DIV_MOD: &str = "\
Lemma quotient_remainder :
  forall a b : Z, (b =? 0) = false -> a = b * quotient a b + remainder a b.
Proof.
  intros a b H. unfold quotient, remainder.
  rewrite Z.mul_assoc, Z.sgn_abs. apply Z.div_mod. lia.
Qed.";

const MOD_LOW: &str = "\
Lemma remainder_low : forall a b : Z, (b =? 0) = false -> (0 <=? remainder a b) = true.
Proof. intros a b H. apply Z.leb_le, Z.mod_pos_bound. lia. Qed.";

const MOD_HIGH: &str = "\
Lemma remainder_high :
  forall a b : Z, (b =? 0) = false -> (remainder a b <? (if b <? 0 then - b else b)) = true.
Proof.
  intros a b H. assert (bound : remainder a b < Z.abs b). { apply Z.mod_pos_bound. lia. }
  destruct (b <? 0) eqn:sign; lia.
Qed.";

const PRODUCT_SIGN: &str = "\
Lemma product_sign : forall a b : Z, (0 <=? a) = true -> (0 <=? b) = true -> (0 <=? a * b) = true.
Proof. intros a b Ha Hb. apply Z.leb_le, Z.mul_nonneg_nonneg; lia. Qed.";

const MEASURE_INDUCTION: &str = "\
Lemma measure_ind :
  forall P : Z -> Prop,
    (forall n, (forall m, (0 <=? m) = true -> (m <? n) = true -> P m) -> P n) -> forall n, P n.
Proof.
  intros P step. apply (well_founded_ind (Z.lt_wf 0)). intros n IH.
  apply step. intros m low less. apply IH. lia.
Qed.";
