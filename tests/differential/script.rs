//! Random scripts: the assertion stack, assertions and checks.

use crate::generator::{Generator, apply};
use crate::scope::{Scope, Sort};

const CHECKS_IN_A_SCRIPT: usize = 4;

/// A well-sorted script of the SMT-LIB standard.
pub struct Script {
    pub seed: u64,
    pub text: String,
    /// For each check, the script up to it without the other checks.
    pub checks: Vec<String>,
}

pub fn generate(seed: u64) -> Script {
    let mut generator = Generator::new(seed);
    let mut writer = Writer {
        has_global_declarations: generator.one_in(5),
        generator,
        levels: Vec::new(),
        script: Script { seed, text: String::new(), checks: Vec::new() },
        without_checks: String::new(),
    };
    if writer.has_global_declarations {
        writer.write("(set-option :global-declarations true)");
    }
    writer.write("(set-logic ALL)");
    writer.try_write(Generator::declare_datatype);
    while writer.script.checks.len() < CHECKS_IN_A_SCRIPT {
        writer.step();
    }
    writer.script
}

struct Writer {
    generator: Generator,
    has_global_declarations: bool,
    /// The scope outside each level that is open.
    levels: Vec<Scope>,
    script: Script,
    without_checks: String,
}

impl Writer {
    fn write(&mut self, command: &str) {
        self.script.text += &format!("{command}\n");
        self.without_checks += &format!("{command}\n");
    }

    /// Writes a command or, after a dead end, takes back what it had declared.
    fn try_write(&mut self, command: fn(&mut Generator) -> Option<String>) {
        let before = self.generator.scope.clone();
        match command(&mut self.generator) {
            Some(command) => self.write(&command),
            None => self.generator.scope = before,
        }
    }

    fn step(&mut self) {
        match self.generator.between(0, 39) {
            0..=17 => self.try_write(Generator::declaration),
            18..=21 => {
                let count = self.generator.between(0, 2);
                self.push(count);
            }
            22..=26 => {
                let count = self.generator.between(0, self.levels.len());
                self.pop(count);
            }
            27 => {
                self.write("(reset-assertions)");
                self.levels.clear();
                self.restore(Scope::default());
            }
            28..=29 => self.try_write(Generator::assertion),
            30 => self.check("(check-sat)"),
            31..=32 => {
                if let Some(command) = self.generator.check_assuming() {
                    self.check(&command);
                }
            }
            // Most assertions are soon popped: after a false one, every check is alike.
            _ => {
                self.push(1);
                self.try_write(Generator::assertion);
                if self.generator.one_in(3) {
                    self.try_write(Generator::declaration);
                    self.try_write(Generator::assertion);
                }
                self.check("(check-sat)");
                self.pop(1);
            }
        }
    }

    fn check(&mut self, command: &str) {
        self.script.text += &format!("{command}\n");
        self.script.checks.push(format!("{}{command}\n", self.without_checks));
    }

    fn push(&mut self, count: usize) {
        self.write(&format!("(push {count})"));
        self.levels.resize(self.levels.len() + count, self.generator.scope.clone());
    }

    fn pop(&mut self, count: usize) {
        self.write(&format!("(pop {count})"));
        let popped = self.levels.split_off(self.levels.len() - count);
        if let Some(outer) = popped.into_iter().next() {
            self.restore(outer);
        }
    }

    fn restore(&mut self, outer: Scope) {
        if !self.has_global_declarations {
            self.generator.scope = outer;
        }
    }
}

impl Generator {
    fn assertion(&mut self) -> Option<String> {
        let depth = self.between(1, 2);
        let formula = match self.between(0, 21) {
            0..=2 => apply("not", &[self.quantified("forall", |inner| inner.formula(2))?]),
            3 | 4 => self.quantified("exists", |inner| inner.formula(2))?,
            5 => self.quantified("forall", |inner| inner.formula(1))?,
            6 => {
                let formula = self.formula(depth)?;
                self.named(&formula, Sort::Bool)?
            }
            7 => {
                let sort = self.sort();
                let (left, right) = (self.term(&sort, depth)?, self.term(&sort, depth)?);
                apply(self.pick(&["=", "distinct"])?, &[self.named(&left, sort)?, right])
            }
            8..=10 => apply("not", &[self.term(&Sort::Bool, depth + 1)?]),
            11..=13 => apply("not", &[self.quantified("forall", Generator::renaming)?]),
            14..=16 => apply("not", &[self.renaming()?]),
            _ => self.term(&Sort::Bool, depth + 1)?,
        };
        Some(apply("assert", &[formula]))
    }

    /// The true claim that renaming its bound variables leaves a term the same.
    fn renaming(&mut self) -> Option<String> {
        let sort = self.sort();
        Some(apply("=", &self.twins(&sort, 3)?))
    }

    /// Gives a closed term a name that later commands may use.
    fn named(&mut self, term: &str, sort: Sort) -> Option<String> {
        let name = self.unused_name()?;
        self.scope.bind(name, sort);
        Some(format!("(! {term} :named {})", self.spell(name)))
    }

    fn check_assuming(&mut self) -> Option<String> {
        let mut literals = Vec::new();
        for _ in 0..self.between(1, 2) {
            // The standard asks for constants here, but solvers take any formula.
            let atom = if self.one_in(2) { self.call(&Sort::Bool, 0)? } else { self.formula(1)? };
            literals.push(if self.one_in(2) { apply("not", &[atom]) } else { atom });
        }
        Some(format!("(check-sat-assuming ({}))", literals.join(" ")))
    }
}
