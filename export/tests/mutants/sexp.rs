//! Certificates as bare S-expressions.

use std::fmt;

/// An atom or a list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

impl Sexp {
    /// The first expression of a well-bracketed text.
    pub fn parse(text: &str) -> Sexp {
        let code: Vec<&str> = text.lines().filter_map(|line| line.split(';').next()).collect();
        let spaced = code.join(" ").replace('(', " ( ").replace(')', " ) ");
        let mut open = vec![vec![]];
        for token in spaced.split_whitespace() {
            let element = match token {
                "(" => {
                    open.push(vec![]);
                    continue;
                }
                ")" => Sexp::List(open.pop().unwrap()),
                atom => Sexp::Atom(atom.into()),
            };
            open.last_mut().unwrap().push(element);
        }
        open.swap_remove(0).swap_remove(0)
    }

    /// The elements of a list; an atom has none.
    pub fn elements(&self) -> &[Sexp] {
        match self {
            Sexp::Atom(_) => &[],
            Sexp::List(elements) => elements,
        }
    }

    /// The atom itself, or the atom that a list starts with.
    pub fn head(&self) -> &str {
        match self.elements().first().unwrap_or(self) {
            Sexp::Atom(atom) => atom,
            Sexp::List(_) => "",
        }
    }

    /// The expression that a path of positions leads to.
    pub fn at(&self, path: &[usize]) -> &Sexp {
        path.iter().fold(self, |parent, &position| &parent.elements()[position])
    }

    /// The elements of the list that a path leads to.
    pub fn list_at(&mut self, path: &[usize]) -> &mut Vec<Sexp> {
        let Sexp::List(elements) = self else { panic!("{self} is not a list") };
        match path {
            [] => elements,
            [position, rest @ ..] => elements[*position].list_at(rest),
        }
    }

    /// The given path and every path that extends it.
    pub fn paths_from(&self, path: Vec<usize>) -> Vec<Vec<usize>> {
        let mut paths = vec![path];
        let mut next = 0;
        while let Some(parent) = paths.get(next).cloned() {
            let children = 0..self.at(&parent).elements().len();
            paths.extend(children.map(|child| [&parent[..], &[child]].concat()));
            next += 1;
        }
        paths
    }

    /// Replaces every outermost occurrence of `old`.
    pub fn replace(&mut self, old: &Sexp, new: &Sexp) {
        if self == old {
            *self = new.clone();
        } else if let Sexp::List(elements) = self {
            elements.iter_mut().for_each(|element| element.replace(old, new));
        }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Sexp::Atom(atom) => f.write_str(atom),
            Sexp::List(elements) => {
                f.write_str("(")?;
                for (position, element) in elements.iter().enumerate() {
                    f.write_str(if position == 0 { "" } else { " " })?;
                    element.fmt(f)?;
                }
                f.write_str(")")
            }
        }
    }
}
