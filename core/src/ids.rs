//! The numbers by which the parts of a [`Program`](super::Program) name each other.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A local or module-level variable.
    VarId,
    /// A place in the program that can fail, allocates, or holds a contract.
    SiteId,
    /// A place where a contract is attached to a value.
    MonitorId,
    /// Someone who can be blamed.
    PartyId,
    /// A struct type. The language has no types made at run time.
    StructId,
}
