//! Every public item as the release declares it. Nothing here runs: a break fails to compile.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The auto traits. A new private field can take one away without notice.
#[allow(dead_code, reason = "it bounds only functions that are never called")]
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

/// Each function can be called with just these arguments and bounds, and gives this. Generics are in brackets.
macro_rules! functions {
    ($($($path:ident)::+ $([$($generics:tt)*])? ($($name:ident: $argument:ty),* $(,)?) $(-> $result:ty)?;)*) => {$(
        const _: () = {
            fn _call<$($($generics)*)?>($($name: $argument),*) $(-> $result)? {
                $($path)::+($($name),*)
            }
        };
    )*};
}

/// Each field can be read and set, and has just this type.
macro_rules! fields {
    ($($owner:ty { $($field:tt: $kind:ty),* $(,)? })*) => {$(
        const _: fn($owner) = |mut owner| {
            $(let _: *mut $kind = &raw mut owner.$field;)*
        };
    )*};
}

/// Each variant can be built from this payload, and matched.
macro_rules! variants {
    ($($owner:ident { $($variant:ident $(($payload:ty))?),* $(,)? })*) => {$($(
        const _: fn($($payload)?) -> bool = variants!(@build $owner $variant $($payload)?);
    )*)*};
    (@build $owner:ident $variant:ident) => { || matches!($owner::$variant, $owner::$variant) };
    (@build $owner:ident $variant:ident $payload:ty) => { |it| matches!($owner::$variant(it), $owner::$variant(_)) };
}

/// Each type has the traits in its parentheses.
macro_rules! traits {
    ($($([$($generics:tt)*])? for $owner:ty: ($($bounds:tt)*);)*) => {$(
        const _: () = {
            fn _has<$($($generics)*)?>() {
                fn check<T: $($bounds)*>() {}
                check::<$owner>();
            }
        };
    )*};
}

/// Each type can stand where one with a shorter lifetime is wanted.
macro_rules! covariant {
    ($($owner:ident $(<$weight:ty>)?),*) => {$(
        const _: for<'short> fn($owner<'static, $($weight)?>, &'short ()) -> $owner<'short, $($weight)?> = |it, _| it;
    )*};
}

mod approx;
mod errors;
mod feature;
mod formats;
mod grammar;
mod lcfg;
mod parse;
mod pda;
mod semiring;
mod transform;
