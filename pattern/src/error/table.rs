//! Declares kinds of error together with their words.

/// Declares an enum from rows of `Variant { fields } => "message", arguments;`. The message may
/// name the fields, and is also the variant's documentation.
macro_rules! kinds {
    (
        $(#[$doc:meta])*
        $name:ident {$(
            $variant:ident $({ $($field:ident: $type:ty),* })? => $words:literal $(, $argument:expr)*;
        )*}
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {$(
            #[doc = concat!("Its message has the form: ", $words)]
            $variant $({$(
                #[doc = concat!("The `", stringify!($field), "` that the message is made from.")]
                $field: $type
            ),*})?
        ),*}

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self {$(
                    Self::$variant $({ $($field),* })? => write!(formatter, $words $(, $argument)*)
                ),*}
            }
        }
    };
}
