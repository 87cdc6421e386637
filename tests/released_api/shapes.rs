//! Statements about types that compile only if they are true.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The auto traits of a type that may hold an `io::Error`.
pub trait Shareable: Send + Sync + Unpin + 'static {}
impl<T: Send + Sync + Unpin + 'static> Shareable for T {}

/// Every auto trait.
pub trait Plain: Shareable + UnwindSafe + RefUnwindSafe {}
impl<T: Shareable + UnwindSafe + RefUnwindSafe> Plain for T {}

/// Each of the types has the traits.
macro_rules! implement {
    ([$($type:ty),+ $(,)?]: $($bounds:tt)+) => {
        const _: () = {
            const fn has_traits<T: $($bounds)+>() {}
            $(has_traits::<$type>();)+
        };
    };
}

/// The struct has these public fields and no others, and can be built from them.
macro_rules! open_struct {
    ($name:ident { $($field:ident: $type:ty),+ $(,)? }) => {
        const _: fn($name) -> $name = |$name { $($field),+ }| {
            $(let $field: $type = $field;)+
            $name { $($field),+ }
        };
    };
}

/// The struct has at least these public fields.
macro_rules! has_fields {
    ($name:ident { $($field:ident: $type:ty),+ $(,)? }) => {
        $(const _: fn($name) -> $type = |value| value.$field;)+
    };
}

/// The enum has these variants and no others. They have no fields, and `as` numbers them in order.
macro_rules! closed_keywords {
    ($name:ident { $($variant:ident),+ $(,)? }) => {
        const _: fn($name) = |value| match value { $($name::$variant => {})+ };
        has_keywords!($name { $($variant),+ });
    };
}

/// The enum starts with these variants. They have no fields, and `as` numbers them in order.
macro_rules! has_keywords {
    ($name:ident { $($variant:ident),+ $(,)? }) => {
        const _: () = {
            let numbers = [$($name::$variant as usize),+];
            let mut position = 0;
            while position < numbers.len() {
                assert!(numbers[position] == position, "a variant has another number");
                position += 1;
            }
        };
    };
}

/// The enum has these variants and no others, each with just these fields.
macro_rules! closed_enum {
    ($name:ident { $(
        $variant:ident
        $(($($item:ident: $item_type:ty),+))?
        $({ $($field:ident: $field_type:ty),+ })?
    ),+ $(,)? }) => {
        const _: fn($name) = |value| match value {$(
            $name::$variant $(($($item),+))? $({ $($field),+ })? => {
                $($(let _: $item_type = $item;)+)?
                $($(let _: $field_type = $field;)+)?
            }
        )+};
    };
}
