//! Lowers a certificate for a file that already has some of its sorts and functions.

use std::collections::HashMap;

use equicert_kernel::Certificate;
use equicert_kernel::logic::{Sort, SortId};

use super::{Helper, Lowering, Style, quantifier};
use crate::names::{Reserved, Symbol};
use crate::script::{Datatype, Name, Script};
use crate::{CoqHost, CoqStyle, ExportError};

/// A script that does not declare what its host has.
pub struct Hosted {
    pub script: Script,
    /// What the host has, by its name in the script.
    pub given: HashMap<Name, Given>,
    /// The host's datatypes that are recursive through one another.
    pub datatypes: Vec<Datatype>,
    /// The certificate's name for each assumption, by its name in the script.
    pub assumptions: HashMap<Name, String>,
}

/// How the host writes a sort, a constructor or a function.
#[derive(Clone)]
pub struct Given {
    pub text: String,
    pub notation: Option<String>,
    pub arity: usize,
}

pub fn lower_hosted(
    certificate: &Certificate,
    reserved: &Reserved,
    host: &CoqHost,
    style: CoqStyle,
) -> Result<Hosted, ExportError> {
    let style = if style == CoqStyle::Explicit { Style::Explicit } else { Style::Idiomatic };
    let mut lowering = Lowering::new(style, quantifier::State::default(), certificate, reserved);
    lowering.is_hosted = true;
    let given = lowering.take_from(host);
    lowering.names.reserve(host.taken.iter().map(String::as_str));
    let named = |id| (lowering.names.of(Symbol::Assumption(id)), certificate[id].name.clone());
    let assumptions = certificate.assumptions().map(named).collect();
    let groups = certificate.sort_groups().iter().filter(|group| group.len() > 1);
    let mut sorts: Vec<SortId> = groups.flatten().copied().collect();
    sorts.retain(|&sort| lowering.declared.contains(&Symbol::Sort(sort)));
    let datatypes = sorts.into_iter().map(|sort| lowering.datatype(sort)).collect();
    Ok(Hosted { script: lowering.script()?, given, datatypes, assumptions })
}

impl Lowering<'_> {
    /// Marks what the host has as declared.
    fn take_from(&mut self, host: &CoqHost) -> HashMap<Name, Given> {
        let certificate = self.certificate;
        let plain = |text: &String| Given { text: text.clone(), notation: None, arity: 0 };
        let symbol = |name: &str, arity: usize| {
            let text = host.symbols.get(name)?.clone();
            Some(Given { text, notation: host.notations.get(name).cloned(), arity })
        };
        let mut given = HashMap::new();
        let mut symbols = Vec::new();
        for &sort in [SortId::BOOL].iter().chain(certificate.sort_groups().iter().flatten()) {
            let (Sort::Data { name, .. } | Sort::Unknown(name)) = &certificate[sort] else {
                continue;
            };
            if let Some(test) = host.equality_tests.get(name) {
                let wanted = format!("{}_eqb", self.sort_name(sort));
                let name = self.names.global(&wanted);
                self.helpers.insert(Helper::Test(sort), name.clone());
                given.insert(name, plain(test));
            }
            if sort == SortId::BOOL {
                continue;
            }
            symbols.push((Symbol::Sort(sort), host.sorts.get(name).map(plain)));
            for &id in self.constructors(sort) {
                let ctor = &certificate[id];
                symbols.push((Symbol::Ctor(id), symbol(&ctor.name, ctor.fields.len())));
            }
        }
        for &id in certificate.function_groups().iter().flatten() {
            let function = &certificate[id];
            symbols.push((Symbol::Function(id), symbol(&function.name, function.params.len())));
        }
        for (symbol, text) in symbols {
            if let Some(text) = text {
                self.declared.insert(symbol);
                given.insert(self.names.of(symbol), text);
            }
        }
        given
    }
}
