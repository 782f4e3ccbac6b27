/// Defines an option whose variants have the names used on command lines and in records.
macro_rules! named_enum {
    ($(#[$doc:meta])* $type:ident, a $what:literal {
        $($(#[$meta:meta])* $variant:ident = $name:literal,)+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$meta])* $variant,)+
        }

        impl $type {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that `Display` writes and `FromStr` reads, in any letter case.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::error::Error;

            /// A hyphen within a name may be left out.
            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let (text, names) = (text.trim(), [$($name),+].join(", "));
                let is_named = |one: &Self| {
                    [one.name(), &one.name().replace('-', "")].iter().any(|name| name.eq_ignore_ascii_case(text))
                };
                let unknown = || format!("unknown {} {text:?}; choose from {names}", $what);
                Self::ALL.iter().copied().find(is_named).ok_or_else(|| Self::Err::Invalid(unknown()))
            }
        }
    };
}

pub(crate) use named_enum;
