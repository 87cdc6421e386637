//! Naming the feature of OCaml, Coq or Haskell that made a `.eq` file fail, and what to write
//! instead. Only a file that has already failed is looked at, so none of these words is reserved.

use super::lexer::{self, Class, Token};
use crate::read::error::{Cause, Fault};
use crate::read::position::Pos;

const FUNCTION: &str = "write `Let f x = ...;`, which may call itself and any other function";
const DATATYPE: &str = "write `Inductive List a = nil | cons a (List a);`";
const GOAL: &str = "write `Theorem name : ...;`";
const MATCH: &str = "write `match x with | pattern -> ... end`";
const LISTS: &str = "list syntax; declare `Inductive List a = nil | cons a (List a);` and write \
    `cons x nil`";
const TUPLES: &str = "tuples; declare `Inductive Pair a b = pair a b;` and write `pair x y`";
const SECTIONS: &str = "an operator as a value; write `fun x y -> x + y`";

/// Words that start a declaration elsewhere, and what to do here.
const DECLARATIONS: &[(&str, &str)] = &[
    ("Fixpoint Definition Function Program Equations def fn and", FUNCTION),
    ("type data newtype datatype inductive Variant Record structure", DATATYPE),
    ("theorem lemma Example Corollary Proposition Fact Remark Goal Conjecture", GOAL),
    ("Proof Qed Admitted Defined", "leave it out: a goal ends at its `;`"),
    ("Require Import From Open open import", "there are no libraries, so define what is used"),
    ("module Module Section namespace", "put every declaration at the top of the file"),
    ("Axiom Hypothesis Variable Parameter axiom", "make it a variable or a premise of the goal"),
    ("val", "annotate the definition, as in `Let f (x : Int) : Int = ...;`"),
    ("Notation Infix Arguments", "leave it out, and call functions by their names"),
];

/// Words that have a meaning inside a declaration elsewhere.
const KEYWORDS: &[(&str, &str)] = &[
    ("function", "name the argument and write `match x with | pattern -> ... end`"),
    ("case", MATCH),
    ("of", "a constructor's fields follow its name, as in `cons Int List`"),
    ("when otherwise", "write `if ... then ... else ...` inside the arm"),
    ("where", "write `Let x = ... in ...`"),
    ("fix", FUNCTION),
    ("deriving", "leave it out: every datatype without functions has `=`"),
    ("begin", "write parentheses"),
];

/// Punctuation, longer spellings before their parts.
const SYMBOLS: &[(&str, &str)] = &[
    ("[ ] ::", LISTS),
    ("++ @", "an operator for appending; define `Let append xs ys = ...;` and call it"),
    (";;", "`;;`; end a declaration with one `;`"),
    ("-- // /* {- #", "this kind of comment; write `(* ... *)`"),
    ("<-> ↔", "`<->`; write `=` between the two formulas, each in parentheses"),
    ("/=", "`/=`; write `!=`"),
    ("=? <?", "`=?`, `<=?` and `<?`; write `=`, `<=` and `<`, which give a `Bool`"),
    ("|> $", "an operator for application; write `f (g x)`"),
    ("** ^", "powers; write a product, or define a function"),
    ("~", "`~`; write `!` or `not`"),
    ("\\", "`\\` for a function; write `fun x -> ...`"),
    ("`", "a function between its arguments; write `f x y`"),
    ("'", "characters, and type variables with a quote; write the type variable `a`"),
    ("\"", "strings; declare a datatype with a constructor for each value"),
    ("{ }", "records and implicit arguments; declare a datatype, and leave out type arguments"),
];

/// Names that are built in elsewhere.
const NAMES: &[(&str, &str)] = &[
    ("True False", "write `true` and `false`"),
    ("Z Integer", "the integers are `Int`"),
    ("Prop", "a formula has the type `Bool`"),
    ("Type Set", "leave out type arguments, since they are inferred"),
    ("S O", "declare `Inductive Nat = O | S Nat;`"),
    ("Some None Just Nothing", "declare `Inductive Option a = None | Some a;`"),
    ("fst snd", "declare `Inductive Pair a b = pair a b;` and match on it"),
    ("negb andb orb", "write `!`, `&&` and `||`"),
];

/// Lower-case types, which are read as type variables here.
const TYPES: &[(&str, &str)] = &[
    ("int bool", "write `Int` and `Bool`"),
    ("nat", "write `Int`, or declare `Inductive Nat = O | S Nat;`"),
];

/// The fault in terms of the foreign feature behind it, or unchanged if none is evident.
pub(super) fn explain(text: &str, fault: Box<Fault>) -> Box<Fault> {
    let before = text.get(..fault.at.index()).unwrap_or(text);
    let Ok(tokens) = lexer::tokens(text).or_else(|_| lexer::tokens(before)) else { return fault };
    let place = tokens.iter().take_while(|t| t.class != Class::End && t.at < fault.at).count();
    let failure = Failure { text, tokens: &tokens, place, fault: &fault };
    let feature = failure.declaration().or_else(|| match &fault.cause {
        Cause::Expected { wanted, .. } => failure.keyword().or_else(|| failure.punctuation(wanted)),
        Cause::Unknown { name, .. } => failure.unknown_name(name),
        Cause::Mismatch { wanted, found } => failure.lower_case_type(&[wanted, found]),
        _ => None,
    });
    feature.unwrap_or(fault)
}

struct Failure<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    /// The position in `tokens` of the token at the fault, or of the last.
    place: usize,
    fault: &'a Fault,
}

fn refusal(feature: impl Into<String>, at: Pos) -> Box<Fault> {
    Cause::unsupported(feature).at(at)
}

/// The refusal of a word, if the table has it.
fn refuse_word(table: &[(&str, &str)], word: &str, at: Pos) -> Option<Box<Fault>> {
    let (_, advice) = table.iter().find(|(words, _)| words.split(' ').any(|w| w == word))?;
    Some(refusal(format!("`{word}`; {advice}"), at))
}

fn is_operator(token: &Token) -> bool {
    super::expr::infix(*token).is_some()
}

impl Failure<'_> {
    fn is(&self, place: usize, fixed: &'static str) -> bool {
        self.tokens.get(place).is_some_and(|token| token.class == Class::Fixed(fixed))
    }

    fn follows(&self, place: usize, fixed: &'static str) -> bool {
        place > 0 && self.is(place - 1, fixed)
    }

    fn starts_declaration(&self, place: usize) -> bool {
        place == 0 || self.follows(place, ";")
    }

    /// Where the declaration with the fault starts.
    fn start(&self) -> usize {
        (0..=self.place).rfind(|&place| self.starts_declaration(place)).unwrap_or(0)
    }

    fn places_of(&self, word: &str) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(move |&place| self.tokens[place].text == word)
    }

    /// Whether the file has a function of this name.
    fn defines(&self, word: &str) -> bool {
        self.places_of(word).any(|place| self.follows(place, "Let"))
    }

    /// `let rec`, or a foreign word at the start of the declaration with the fault.
    fn declaration(&self) -> Option<Box<Fault>> {
        // `let rec f x` reads as a function called `rec`, which nothing then calls.
        if self.places_of("rec").all(|place| self.follows(place, "Let"))
            && let Some(place) = self.places_of("rec").next().filter(|&place| place <= self.place)
            && self.tokens[place + 1].class == Class::Name
        {
            let advice = match self.starts_declaration(place - 1) {
                true => FUNCTION,
                false => "only a function at the top of the file may call itself",
            };
            return Some(refusal(format!("`let rec`; {advice}"), self.tokens[place - 1].at));
        }
        let first = self.tokens[self.start()];
        refuse_word(DECLARATIONS, first.text, first.at).filter(|_| !self.defines(first.text))
    }

    /// A foreign keyword shortly before a syntax error.
    fn keyword(&self) -> Option<Box<Fault>> {
        let mut tokens = self.tokens[self.start()..=self.place].iter();
        let (word, refusal) = tokens
            .find_map(|token| Some((token.text, refuse_word(KEYWORDS, token.text, token.at)?)))?;
        (!self.defines(word)).then_some(refusal)
    }

    /// Whether the symbol is written across the place of the fault.
    fn touches(&self, symbol: &str) -> bool {
        let at = self.fault.at.index();
        let starts = at.saturating_sub(symbol.len() - 1)..=at;
        starts.filter_map(|start| self.text.get(start..)).any(|rest| rest.starts_with(symbol))
    }

    fn punctuation(&self, wanted: &str) -> Option<Box<Fault>> {
        let start = self.start();
        let at = self.fault.at;
        if self.place == start + 1 && self.touches("::") {
            let feature = "a type signature; write `Let f (x : Int) : Int = ...;`";
            return Some(refusal(feature, at));
        }
        if self.is(start, "-") && self.is(start + 1, "-") {
            return Some(refusal("this kind of comment; write `(* ... *)`", self.tokens[start].at));
        }
        let symbol = SYMBOLS.iter().find(|(all, _)| all.split(' ').any(|s| self.touches(s)));
        let feature = symbol.map(|(_, feature)| *feature).or_else(|| self.construct(wanted))?;
        Some(refusal(feature, at))
    }

    /// A foreign construct that is made of this language's own tokens.
    fn construct(&self, wanted: &str) -> Option<&'static str> {
        let place = self.place;
        let token = &self.tokens[self.place];
        let in_datatype = self.is(self.start(), "Inductive");
        let in_pattern = matches!(wanted, "a pattern" | "`->`");
        let after_operator = place > 0 && is_operator(&self.tokens[place - 1]);
        let rest = self.text.get(token.at.index() + token.text.len()..).unwrap_or("");
        Some(match token.class {
            Class::Number if in_pattern || wanted == "`)`" => {
                "an integer pattern; write `if n = 0 then ... else ...`"
            }
            Class::Fixed("-") if in_pattern => {
                "an integer pattern; write `if n = -1 then ... else ...`"
            }
            Class::Fixed(",") if matches!(wanted, "`)`" | "`->`" | "`;`" | "`=`") => TUPLES,
            Class::Fixed("*") if wanted != "an expression" => TUPLES,
            Class::Fixed(")") if self.follows(place, "(") => {
                "`()`; declare `Inductive Unit = unit;`, or leave out the argument"
            }
            Class::Fixed(")") if after_operator => SECTIONS,
            Class::Fixed(_) if is_operator(token) && self.follows(place, "(") => SECTIONS,
            Class::Fixed(".") if rest.starts_with(char::is_alphabetic) => {
                "a qualified name; there are no libraries, so define what is used"
            }
            Class::Fixed(".") if wanted == "`;`" => "a `.` at the end of a declaration; write `;`",
            Class::Fixed(".") if wanted == "`)`" => "composition; write `fun x -> f (g x)`",
            Class::Fixed(":" | "(") if in_datatype => {
                "a signature in a datatype; write `Inductive List a = nil | cons a (List a);`"
            }
            Class::Fixed("|") if wanted == "`->`" => "an or-pattern; write an arm for each pattern",
            Class::Fixed("|") if wanted == "`=`" => "guards; write `if ... then ... else ...`",
            Class::Fixed(";" | ")" | "Let" | "Theorem" | "Lemma") | Class::End
                if wanted == "`|` or `end`" =>
            {
                "a `match` without `end`; write `end` after the last arm"
            }
            _ => return None,
        })
    }

    fn unknown_name(&self, name: &str) -> Option<Box<Fault>> {
        [KEYWORDS, NAMES, TYPES].iter().find_map(|table| refuse_word(table, name, self.fault.at))
    }

    fn lower_case_type(&self, types: &[&String]) -> Option<Box<Fault>> {
        let words = types.iter().flat_map(|ty| ty.split(|c: char| !c.is_alphanumeric()));
        let is_declared = |word| self.places_of(word).any(|at| self.follows(at, "Inductive"));
        words
            .filter(|word| !is_declared(word))
            .find_map(|word| refuse_word(TYPES, word, self.tokens[self.places_of(word).next()?].at))
    }
}
