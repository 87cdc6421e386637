//! The same SMT-LIB query with other names, and its definitions in another order.

use std::collections::{HashMap, HashSet};

use rand::rngs::SmallRng;
use rand::seq::IteratorRandom;
use rand::{Rng, SeedableRng};

const BUILT_IN: &str = "( ) ! _ @ + - * < <= = => > >= Bool Int abs and as assert assert-not case \
    check-sat default distinct div exists exit false forall is ite lambda let match mod not or par \
    prove true xor";

fn tokens(source: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '(' | ')' => Some(1),
            ';' => rest.find('\n'),
            '|' | '"' => rest[1..].find(first).map(|end| end + 2),
            _ => rest.find(|c: char| c.is_whitespace() || "();".contains(c)),
        };
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
        tokens.extend((first != ';').then_some(token));
        rest = after.trim_start();
    }
    tokens
}

/// The lists at the outermost level.
fn lists<'t, 's>(tokens: &'t [&'s str]) -> impl Iterator<Item = &'t [&'s str]> {
    let mut depth = 0;
    tokens.split_inclusive(move |&token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth == 0
    })
}

/// The functions that a command introduces.
fn declared<'s>(command: &[&'s str]) -> Vec<&'s str> {
    match command[1] {
        "declare-fun" | "declare-const" | "define-fun" | "define-fun-rec" => vec![command[2]],
        "define-funs-rec" => {
            let heads = lists(&command[2..]).next().unwrap_or_default();
            let name = |head: &[&'s str]| match head[1] {
                "par" => lists(&head[2..]).nth(1).map(|signature| signature[1]),
                name => Some(name),
            };
            lists(&heads[1..heads.len() - 1]).filter_map(name).collect()
        }
        _ => Vec::new(),
    }
}

pub fn scrambled(source: &str, seed: u64) -> String {
    let (tokens, mut rng) = (tokens(source), SmallRng::seed_from_u64(seed));
    let commands = lists(&tokens).filter(|command| !command[1].starts_with("set-"));
    let is_sort =
        |command: &&[&str]| command[1].contains("sort") || command[1].contains("datatype");
    let (mut ordered, rest): (Vec<_>, Vec<_>) = commands.partition(is_sort);
    let (last, mut waiting): (Vec<_>, Vec<_>) =
        rest.into_iter().partition(|command| ["check-sat", "exit", "prove"].contains(&command[1]));
    let mut missing: HashSet<&str> = waiting.iter().flat_map(|command| declared(command)).collect();
    // The assertions about one function keep their order, in which its equations precede its lemmas.
    let subjects = waiting.iter().map(|command| {
        let first = command.iter().copied().find(|token| missing.contains(token));
        first.filter(|_| command[1] == "assert")
    });
    let mut subjects: Vec<Option<&str>> = subjects.collect();
    while !waiting.is_empty() {
        let is_ready = |at: &usize| {
            let own = declared(waiting[*at]);
            let overtakes = subjects[*at].is_some() && subjects[..*at].contains(&subjects[*at]);
            !overtakes
                && waiting[*at].iter().all(|token| !missing.contains(token) || own.contains(token))
        };
        // A local name may look like a later function's; the first command is ready all the same.
        let next = (0..waiting.len()).filter(is_ready).choose(&mut rng).unwrap_or(0);
        let command = waiting.remove(next);
        subjects.remove(next);
        missing.retain(|name| !declared(command).contains(name));
        ordered.push(command);
    }
    let mut names = HashMap::new();
    let mut rename = |token: &str| {
        let is_kept = BUILT_IN.split(' ').any(|word| word == token)
            || ["declare-", "define-", ":"].iter().any(|start| token.starts_with(start))
            || token.starts_with(|c: char| c.is_ascii_digit());
        let name = token.trim_matches('|');
        let tested = name.strip_prefix("is-").filter(|ctor| names.contains_key(*ctor));
        let new = *names.entry(tested.unwrap_or(name).to_owned()).or_insert(rng.random::<u32>());
        match tested {
            _ if is_kept => token.to_owned(),
            Some(_) => format!("is-s{new:x}"),
            None => format!("s{new:x}"),
        }
    };
    let line = |command: &&[&str]| {
        command.iter().map(|token| rename(token) + " ").collect::<String>() + "\n"
    };
    ordered.iter().chain(&last).map(line).collect()
}
