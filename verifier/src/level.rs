//! The levels of precision. Each is the same engine with other limits, and each is sound alone.

#[derive(Clone, Copy, Debug)]
pub struct Level {
    /// The code that is fewer calls than this away from an open check gets this level's precision.
    pub reach: usize,
    /// So does further code, while all of it together took at most this many steps at the first level.
    pub focus: u64,
    /// Whether wrappers that differ only in their blame are analysed as one.
    pub groups_blame: bool,
    /// How many calls of one function get a summary of their own.
    pub contexts: usize,
    /// The size of the largest function that is run in its caller's path, without a summary.
    pub inline_size: usize,
    /// How deep such calls may nest.
    pub inline_depth: usize,
    /// The size of all the functions that one task may run so.
    pub inline_fuel: usize,
    /// How many paths may go on side by side before some are joined.
    pub width: usize,
    /// Whether summaries relate numbers and lengths to each other.
    pub relations: bool,
    /// Whether a place is told from its initial contents once it is assigned, and a small vector's slots from each other.
    pub follows_assignments: bool,
    /// Whether the keys that are taken from a table are known to be in it.
    pub follows_keys: bool,
    /// Whether the relations take in the fields of arguments.
    pub measures_fields: bool,
    /// Whether the solver is asked before a check is given up.
    pub asks_solver: bool,
    /// Whether a function's recursive calls get a summary apart from its first call.
    pub peels: bool,
    /// The longest list of known length over which a recursion is unrolled.
    pub unrolled_length: usize,
    /// How often a recursion on known integers is unrolled.
    pub unrolled_count: usize,
    /// How deep a function that escapes is tried in the path that made it.
    pub havoc_depth: usize,
    /// How often a computed bound may move before it is widened.
    pub delay: u32,
    /// How often a bound is widened to a number that any part of the program compares with.
    pub patience: u32,
    /// Whether each function that a client passes is told from the others. See `Predicate::Argument`.
    pub names_arguments: bool,
    /// Whether a test refines its operands in the branches, and recursion is summarised.
    pub refines: bool,
    /// Whether what tests show of the parts of an object is forgotten where paths meet.
    pub is_coarse: bool,
    /// Whether it finds out which of the named file's functions end.
    pub watches_loops: bool,
}

impl Level {
    /// Each function once, on what all its callers pass.
    pub const QUICK: Level = Level {
        reach: 0,
        focus: 0,
        groups_blame: true,
        contexts: 0,
        inline_size: 24,
        inline_depth: 4,
        inline_fuel: 1_000,
        width: 2,
        relations: false,
        follows_assignments: false,
        follows_keys: false,
        measures_fields: false,
        asks_solver: false,
        peels: false,
        unrolled_length: 0,
        unrolled_count: 0,
        havoc_depth: 0,
        delay: 0,
        patience: 0,
        names_arguments: false,
        refines: true,
        is_coarse: false,
        watches_loops: false,
    };

    /// Summaries per calling context, with inductive invariants.
    pub const RELATIONAL: Level = Level {
        reach: 2,
        focus: 12_000,
        contexts: 6,
        inline_size: 60,
        inline_depth: 16,
        inline_fuel: 2_000,
        width: 8,
        relations: true,
        follows_assignments: true,
        follows_keys: true,
        unrolled_length: 12,
        havoc_depth: 2,
        delay: 1,
        ..Level::QUICK
    };

    /// As close to the paper's unbounded execution as the budget allows.
    pub const DEEP: Level = Level {
        reach: 0,
        focus: 4_000,
        groups_blame: false,
        contexts: 12,
        inline_size: 400,
        inline_depth: 32,
        inline_fuel: 8_000,
        width: 32,
        measures_fields: true,
        asks_solver: true,
        peels: true,
        unrolled_length: 24,
        unrolled_count: 6,
        havoc_depth: 4,
        delay: 2,
        patience: 12,
        names_arguments: true,
        ..Level::RELATIONAL
    };

    /// What the later levels do far from any open check.
    pub const BACKGROUND: Level = Level { contexts: 3, unrolled_length: 12, ..Level::QUICK };

    /// The paper's baseline.
    pub const SIMPLE: Level = Level { refines: false, ..Level::QUICK };

    /// This level for a function that has used up much of its budget.
    pub fn coarse(self) -> Level {
        Level { width: 1, inline_size: 12, refines: self.refines, is_coarse: true, ..Level::QUICK }
    }
}
