//! Enums whose variants are each spelled as one word in a certificate.

/// The two directions of one table of words.
pub(crate) trait Keyword: Copy {
    fn word(self) -> &'static str;
    fn from_word(word: &str) -> Option<Self>;
}

/// Declares an enum and its [`Keyword`] table, so that each word is written once.
macro_rules! keywords {
    (
        $(#[$doc:meta])*
        $visibility:vis enum $name:ident { $($(#[$about:meta])* $variant:ident = $word:literal,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $name { $($(#[$about])* $variant,)* }

        impl $crate::keyword::Keyword for $name {
            fn word(self) -> &'static str {
                match self { $($name::$variant => $word,)* }
            }

            fn from_word(word: &str) -> Option<Self> {
                match word {
                    $($word => Some($name::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

pub(crate) use keywords;
