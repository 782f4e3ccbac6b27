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
                let text = text.trim();
                for &variant in Self::ALL {
                    let name = variant.name();
                    let without_hyphen = name.replace('-', "");
                    if text.eq_ignore_ascii_case(name) || text.eq_ignore_ascii_case(&without_hyphen)
                    {
                        return Ok(variant);
                    }
                }
                let names = [$($name),+].join(", ");
                Err(Self::Err::Invalid(format!("unknown {} {text:?}; choose from {names}", $what)))
            }
        }
    };
}

pub(crate) use named_enum;
