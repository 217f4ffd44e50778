//! Which primitives can run the user's code. A check is removed only on evidence, so there is no default:
//! a new operation or runtime function does not compile until it is listed here.

use super::{Implementation, Op, Primitive, Runtime};

/// How the user's code may come to run inside a primitive. That is through a *guard*: the contract that goes on
/// watching a container or a mutable field. A client's struct properties run wherever its guards could. The program's
/// own never run inside a primitive, since the expander calls them beforehand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callbacks {
    /// It runs none, and returns at most once. So do the next three, but for the guards that they name.
    None,
    /// The guards of its first operand, whose elements it reads or writes.
    Elements,
    /// The guards of a table, which also see the key in its second operand, and those inside that key.
    Entry,
    /// The guards of anything that can be reached from its operands.
    Contents,
    /// It may call whatever it is given, or return more than once.
    Anything,
}

impl Primitive {
    /// The operand that it prints, which it reads through all the guards on its parts.
    pub fn prints(&self) -> Option<usize> {
        use Runtime::*;
        match self.implementation {
            Implementation::Runtime(DisplayString | WriteString | PrintString | Display | Write | Print) => Some(0),
            Implementation::Runtime(Format) => Some(2),
            _ => None,
        }
    }

    pub fn callbacks(&self) -> Callbacks {
        match self.implementation {
            // A shared function sees only plain data.
            Implementation::Test(_) | Implementation::Shared(_) => Callbacks::None,
            Implementation::Intrinsic(op) => of_intrinsic(op),
            Implementation::Runtime(function) => of_runtime(function),
        }
    }
}

#[rustfmt::skip]
fn of_intrinsic(op: Op) -> Callbacks {
    use Op::*;
    match op {
        Unbox | SetBox | VectorRef | VectorSet => Callbacks::Elements,
        Equal => Callbacks::Contents,
        // They hand procedures on in ways that only the compiler's own code can follow.
        Wrap | Wrapped | WrapperChecks => Callbacks::Anything,
        Delimit | Suspend | Resume => Callbacks::Anything,
        Add | Subtract | Multiply | Divide | Negate | Add1 | Sub1 | Quotient | Remainder | Modulo | Abs | Min | Max
        | Sqrt | Floor | Ceiling | Round | Truncate | ToInexact | ToExact | Compare(_) | Sign(_) | IsEven | IsOdd
        | BitAnd | BitOr | BitXor | Shift | Float(_)
        | Eq | Eqv | Cons | Car | Cdr | MutableCons | MutableCar | MutableCdr | SetMutableCar | SetMutableCdr
        | Box | Vector | VectorLength
        | StringLength | StringRef | StringSet | BytesLength | BytesRef | BytesSet | CharToInteger | CompareChars(_)
        | Raise | Place | ListToValues | AsGroups | ImmediateMark | Reflect(_) => Callbacks::None,
    }
}

#[rustfmt::skip]
fn of_runtime(function: Runtime) -> Callbacks {
    use Runtime::*;
    match function {
        HashToList | HashKeys | EntryAfter | HashDeleteAll => Callbacks::Elements,
        HashLookup | HashInsert | HashDelete | HashSet | HashRemove => Callbacks::Entry,
        PairedNumbers => Callbacks::Contents,
        // They look behind guards, and the operation that they prepare follows them.
        TakeShownValues | SetMessage | ShowsProxy => Callbacks::None,
        // It declines a table that has guards.
        PlainCopy => Callbacks::None,
        ShownParts | WithParts => Callbacks::Anything,
        PrintedPieces | PairsToCompare | PairsForKey | LinkInstances | HashedInstances | SwapHashCode => Callbacks::None,
        EqualHashCode | Format | DisplayString | WriteString | PrintString | Display | Write | Print => {
            Callbacks::Contents
        }
        MakeRectangular | RealPart | ImagPart | Hypotenuse | MakeGenerator | SeedGenerator | RandomFloat | RandomBelow
        | GeneratorState | SetGeneratorState | Weaken | HashRetention
        | Numerator | Denominator | IntegerLength | IntegerSqrt | IntegerGcd | IntegerLcm
        | RegexpFirst | RegexpAll | RegexpApart | RegexpPeek | RegexpEncoding
        | PeekBytes | ReadBytes | WriteBytes | PortPosition | SetPortPosition | IsCaseSensitive | SetCaseSensitive
        | Length | Reverse | Append | ListRef | MakeVector | ListToVector | ListToImmutableVector | BoxImmutable
        | ImmutableCopy | MakeHash | MakeHasheqv | MakeHasheq | EmptyHash | EmptyHasheqv | EmptyHasheq
        | HashCount | HashIsEqual | HashIsEqv | EqHashCode
        | MakeBytes | CopyBytes | FillBytes | IntegerToChar | MakeString | Substring | StringAppend | Concatenate
        | StringToList | ListToString | StringToImmutable | StringToSymbol | SymbolToString | UninternedSymbol
        | StringLess | StringAtMost | StringEqual | StringAtLeast | StringGreater
        | StringContains | CopyString | ListToBytes | Subbytes | ConcatenateBytes | CompareFolded
        | ArityMask | ArityIncludes | ProcedureKeywords | ObjectName | IsStructPredicate
        | CurrentInputPort | CurrentOutputPort | CurrentErrorPort | SetInputPort | SetOutputPort | SetErrorPort
        | Read | ReadLine | ReadChar | PeekChar | ReadByte | PeekByte | PeekByteAt | PortToString
        | ReadLineInMode | ReadBytesLine | ReadString | PeekString | ReadReady | WriteChar
        | OpenInputString | OpenInputBytes | CloseInputPort | WriteByte | FlushOutput | CloseOutputPort | IsClosed
        | OpenOutputString | GetOutputString | GetOutputBytes | OpenInputFile | OpenOutputFile
        | FileExists | DeleteFile | FileSize | DirectoryExists | DirectoryList | MakeDirectory | DeleteDirectory
        | ExecutableName | PrintAsWritten
        | CurrentDirectory | CommandLineArguments | ProgramName | Exit | EnvironmentVariable | SleepFor
        | ClockMilliseconds | ProcessMilliseconds | GcMilliseconds | CollectGarbage | MemoryUse | TimeZone
        | ImageWidth | ImageHeight | IsColourName | NamedColour | RgbaColour | Paint | Rectangle | Ellipse | Polygon
        | Star | TextImage | Overlay | PlaceImage | ScaleImage | RotateImage | SaveImage
        | DecodePng | PixelsToImage | ImageToPixels
        | OpenDisplay | SetClock | ShowImage | CloseDisplay | NextEvent | EventName | EventX | EventY => Callbacks::None,
    }
}
