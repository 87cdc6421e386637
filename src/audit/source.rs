//! A certificate's functions, written as definitions.

use equicert_kernel::logic::{Body, FunId, Role, Sort, VarId};
use equicert_kernel::{Certificate, show_name};

/// Each function that the prover invented for a certificate, as a definition on one line.
pub fn synthesized(certificate: &Certificate) -> Vec<String> {
    with_role(certificate, Role::Synthesized).map(|id| definition(certificate, id)).collect()
}

pub(super) fn with_role(certificate: &Certificate, role: Role) -> impl Iterator<Item = FunId> {
    let all = certificate.function_groups().iter().flatten().copied();
    all.filter(move |&id| certificate[id].role == role)
}

pub(super) fn definition(certificate: &Certificate, id: FunId) -> String {
    match &certificate[id].definition {
        Some(definition) => definition_by(certificate, id, &definition.params, &definition.body),
        None => format!("Let {}", show_name(&certificate[id].name)),
    }
}

pub(super) fn definition_by(
    certificate: &Certificate,
    id: FunId,
    params: &[VarId],
    tree: &Body,
) -> String {
    let function = &certificate[id];
    let mut text = format!("Let {}", show_name(&function.name));
    for &param in params {
        let sort = certificate.show_sort(certificate[param].sort);
        text += &format!(" ({} : {sort})", name(certificate, param));
    }
    text += &format!(" : {} = ", certificate.show_sort(function.result));
    body(certificate, tree, &mut text);
    text
}

fn name(certificate: &Certificate, variable: VarId) -> String {
    show_name(&certificate[variable].name)
}

fn body(certificate: &Certificate, tree: &Body, text: &mut String) {
    match tree {
        Body::Leaf(term) => *text += &certificate.show_term(*term),
        Body::Match(term, arms) => {
            let Sort::Data { ctors, .. } = &certificate[certificate[*term].sort] else { return };
            *text += &format!("match {} with", certificate.show_term(*term));
            for (&ctor, (fields, arm)) in ctors.iter().zip(arms) {
                *text += &format!(" | {}", show_name(&certificate[ctor].name));
                fields.iter().for_each(|&field| *text += &format!(" {}", name(certificate, field)));
                *text += " -> ";
                body(certificate, arm, text);
            }
            *text += " end";
        }
    }
}
