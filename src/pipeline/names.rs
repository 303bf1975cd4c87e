//! The names of choices, which are the same in the command and in every other front end.

/// A choice among a few things that each have a name.
///
/// ```
/// use lcfst::pipeline::{Named, Step};
///
/// assert_eq!(Step::from_name("remove-unary"), Some(Step::RemoveUnary));
/// assert_eq!(Step::Cnf.description(), "Chomsky normal form");
/// ```
pub trait Named: Sealed + Copy + 'static {
    /// All that there are to choose from.
    const ALL: &'static [Self];

    /// Its name, and then any others that are taken for it.
    fn names(self) -> &'static [&'static str];

    /// What it is, in a few words.
    fn description(self) -> &'static str;

    /// Its name.
    fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The choice that has this name, in any case.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.names().iter().any(|it| it.eq_ignore_ascii_case(name)))
    }
}

/// No other crate can name this, so [`Named`] may gain items.
pub trait Sealed {}

/// Declares an enum that is [`Named`]. Each variant's doc comment, of one line, is its description.
macro_rules! named {
    (
        $(#[$attribute:meta])*
        pub enum $enum:ident { $(#[doc = $description:literal] $variant:ident = $($name:literal)|+,)+ }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum { $(#[doc = $description] $variant,)+ }

        impl $crate::pipeline::names::Sealed for $enum {}

        impl $crate::pipeline::Named for $enum {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn names(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($name),+],)+ }
            }

            fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)+ }.trim_start().trim_end_matches('.')
            }
        }

        impl std::fmt::Display for $enum {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str($crate::pipeline::Named::name(*self))
            }
        }

        impl serde::Serialize for $enum {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    };
}

pub(super) use named;
