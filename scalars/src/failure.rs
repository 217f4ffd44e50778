//! What goes wrong in a primitive, and the exception types that the language predefines.

/// The predefined exception types. Every program has a struct type for each, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Exception {
    Any,
    Fail,
    Contract,
    Arity,
    DivideByZero,
    Variable,
    Continuation,
    Blame,
    Filesystem,
    Read,
    User,
    Match,
}

impl Exception {
    pub const ALL: [Exception; 12] = [
        Self::Any,
        Self::Fail,
        Self::Contract,
        Self::Arity,
        Self::DivideByZero,
        Self::Variable,
        Self::Continuation,
        Self::Blame,
        Self::Filesystem,
        Self::Read,
        Self::User,
        Self::Match,
    ];

    /// The name of the struct type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Any => "exn",
            Self::Fail => "exn:fail",
            Self::Contract => "exn:fail:contract",
            Self::Arity => "exn:fail:contract:arity",
            Self::DivideByZero => "exn:fail:contract:divide-by-zero",
            Self::Variable => "exn:fail:contract:variable",
            Self::Continuation => "exn:fail:contract:continuation",
            Self::Blame => "exn:fail:contract:blame",
            Self::Filesystem => "exn:fail:filesystem",
            Self::Read => "exn:fail:read",
            Self::User => "exn:fail:user",
            Self::Match => "exn:misc:match",
        }
    }

    pub fn parent(self) -> Option<Exception> {
        match self {
            Self::Any => None,
            Self::Fail => Some(Self::Any),
            Self::Contract | Self::Filesystem | Self::Read | Self::User | Self::Match => Some(Self::Fail),
            Self::Arity | Self::DivideByZero | Self::Variable | Self::Continuation | Self::Blame => {
                Some(Self::Contract)
            }
        }
    }
}

/// An exception that a primitive asks its caller to raise.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub exception: Exception,
    /// Racket's message, without the place in the source.
    pub message: String,
}
