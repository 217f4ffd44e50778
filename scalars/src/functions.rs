//! The names of the functions that implement primitives.
//!
//! They are here because the table of primitives and the runtime have no other crate in common. Each
//! list gives an enum, and the runtime exports what the list names, so it cannot lack a function.

/// Calls a macro with every primitive that works on values in the heap. Each is written
/// `Variant: function(a b)`, with a name per operand.
#[macro_export]
macro_rules! for_each_runtime_function {
    ($callback:ident) => {
        $callback! {
            // Numbers
            MakeRectangular: make_rectangular(real imaginary)  RealPart: real_part(z)  ImagPart: imag_part(z)
            Hypotenuse: hypotenuse(a b)  MakeGenerator: make_generator()  SeedGenerator: seed_generator(generator seed)
            Numerator: numerator(q)  Denominator: denominator(q)  IntegerLength: integer_length(n)
            IntegerSqrt: integer_sqrt(n)  IntegerGcd: integer_gcd(a b)  IntegerLcm: integer_lcm(a b)
            RandomFloat: random_float(generator)  RandomBelow: random_below(limit generator)
            GeneratorState: generator_state(generator)  SetGeneratorState: set_generator_state(generator state)
            // Lists, vectors and byte strings
            Length: length(list)  Reverse: reverse(list)  Append: append(front back)  ListRef: list_ref(list index)
            MakeVector: make_vector(length element)  ListToVector: list_to_vector(list)
            ImmutableCopy: immutable_copy(vector)
            ListToImmutableVector: list_to_immutable_vector(list)  MakeBytes: make_bytes(length byte)
            BoxImmutable: box_immutable(content)  CopyBytes: copy_bytes(target at source start end)
            FillBytes: fill_bytes(target byte)  PairedNumbers: paired_numbers(a b)
            Subbytes: subbytes(bytes start end)  ConcatenateBytes: concatenate_bytes(pieces)
            // Structs with their own printing and comparing
            PrintedPieces: printed_pieces(template arguments)  PairsToCompare: pairs_to_compare(a b)
            TakeShownValues: take_shown_values()  SetMessage: set_message(exception text)
            PairsForKey: pairs_for_key(table key)  LinkInstances: link_instances(pairs equal)
            HashedInstances: hashed_instances(key)  SwapHashCode: swap_hash_code(instance code)
            // Printing through proxies
            ShowsProxy: shows_proxy(value)  ShownParts: shown_parts(value)  WithParts: with_parts(value parts)
            // Tables
            MakeHash: make_hash()  MakeHasheqv: make_hasheqv()  MakeHasheq: make_hasheq()  EmptyHash: empty_hash()
            EmptyHasheqv: empty_hasheqv()  EmptyHasheq: empty_hasheq()  HashLookup: hash_lookup(table key)
            HashCount: hash_count(table)  HashToList: hash_to_list(table)  HashKeys: hash_keys(table)
            EntryAfter: entry_after(table position)  HashInsert: hash_insert(table key value)
            HashDelete: hash_delete(table key)
            HashDeleteAll: hash_delete_all(table)  HashSet: hash_set(table key value)
            HashRemove: hash_remove(table key)  HashIsEqual: hash_is_equal(table)  HashIsEqv: hash_is_eqv(table)
            EqHashCode: eq_hash_code(value)  EqualHashCode: equal_hash_code(value)
            Weaken: weaken(table retention)  HashRetention: hash_retention(table)  PlainCopy: plain_copy(value)
            // Strings and symbols
            IntegerToChar: integer_to_char(integer)  MakeString: make_string(length character)
            Substring: substring(string start end)  StringAppend: string_append(front back)
            Concatenate: concatenate(strings)  StringToList: string_to_list(string)
            ListToString: list_to_string(characters)  StringToImmutable: string_to_immutable(string)
            StringLess: string_less(a b)  StringAtMost: string_at_most(a b)  StringEqual: string_equal(a b)
            StringAtLeast: string_at_least(a b)  StringGreater: string_greater(a b)
            StringToSymbol: string_to_symbol(string)  SymbolToString: symbol_to_string(symbol)
            UninternedSymbol: uninterned_symbol(string)  Format: format(who template arguments)
            StringContains: string_contains(text part)  CopyString: copy_string(target at source start end)
            ListToBytes: list_to_bytes(list)  CompareFolded: compare_folded(a b)
            DisplayString: display_string(value)  WriteString: write_string(value)  PrintString: print_string(value)
            // Regular expressions
            RegexpFirst: regexp_first(regexp text start from end)  RegexpAll: regexp_all(regexp text start from end)
            RegexpApart: regexp_apart(regexp text start from end)  RegexpPeek: regexp_peek(regexp prefix start end port)
            RegexpEncoding: regexp_encoding(regexp prefix start end string)
            // Procedures
            ArityMask: arity_mask(procedure)  ArityIncludes: arity_includes(procedure count)
            ProcedureKeywords: procedure_keywords(procedure)  ObjectName: object_name(value)
            IsStructPredicate: is_struct_predicate(value)
            // Ports
            CurrentInputPort: current_input_port()  CurrentOutputPort: current_output_port()
            CurrentErrorPort: current_error_port()  SetInputPort: set_input_port(port)
            SetOutputPort: set_output_port(port)  SetErrorPort: set_error_port(port)  Read: read(port)
            ReadLine: read_line(port)  ReadChar: read_char(port)  PeekChar: peek_char(port)  ReadByte: read_byte(port)
            PortToString: port_to_string(port)  PeekByte: peek_byte(port)  PeekByteAt: peek_byte_at(skip port)
            OpenInputString: open_input_string(text)  OpenInputBytes: open_input_bytes(bytes)
            CloseInputPort: close_input_port(port)  Display: display(value port)  Write: write(value port)
            Print: print(value port)  WriteByte: write_byte(byte port)  FlushOutput: flush_output(port)
            CloseOutputPort: close_output_port(port)  IsClosed: is_closed(port)  OpenOutputString: open_output_string()
            GetOutputString: get_output_string(port)  GetOutputBytes: get_output_bytes(port)
            PeekBytes: peek_bytes(count skip port)  ReadBytes: read_bytes(count port)
            WriteBytes: write_bytes(bytes start end port)  PortPosition: port_position(port)
            SetPortPosition: set_port_position(position port)  IsCaseSensitive: is_case_sensitive()
            SetCaseSensitive: set_case_sensitive(sensitive)  ReadLineInMode: read_line_in_mode(mode port)
            ReadBytesLine: read_bytes_line(mode port)  ReadString: read_string(count port)
            WriteChar: write_char(character port)  PeekString: peek_string(count skip port)  ReadReady: read_ready(port)
            // Files and the system
            OpenInputFile: open_input_file(who path)  OpenOutputFile: open_output_file(who path exists)
            FileExists: file_exists(path)  DeleteFile: delete_file(path)  FileSize: file_size(path)
            DirectoryExists: directory_exists(path)  DirectoryList: directory_list(path)
            MakeDirectory: make_directory(path)  DeleteDirectory: delete_directory(path)
            CurrentDirectory: current_directory()  CommandLineArguments: command_line_arguments()
            ProgramName: program_name()  Exit: exit(code)  EnvironmentVariable: environment_variable(name)
            ExecutableName: executable_name()  PrintAsWritten: print_as_written()
            SleepFor: sleep_for(seconds)  ClockMilliseconds: clock_milliseconds()  TimeZone: time_zone(seconds)
            ProcessMilliseconds: process_milliseconds()  GcMilliseconds: gc_milliseconds()
            CollectGarbage: collect_garbage()  MemoryUse: memory_use()
            // Drawing
            ImageWidth: image_width(image)  ImageHeight: image_height(image)  IsColourName: is_colour_name(name)
            NamedColour: named_colour(who name)  RgbaColour: rgba_colour(red green blue alpha)
            Paint: paint(colour opacity outline)  Rectangle: rectangle(width height paint)
            Ellipse: ellipse(width height paint)  Polygon: polygon(coordinates paint)  Star: star(side count step paint)
            TextImage: text_image(text size bold paint)  Overlay: overlay(front x y back alignment)
            PlaceImage: place_image(image x y scene anchor)  ScaleImage: scale_image(x y image)
            RotateImage: rotate_image(degrees image)  SaveImage: save_image(image path)
            DecodePng: decode_png(file)  PixelsToImage: pixels_to_image(bytes width)
            ImageToPixels: image_to_pixels(image)
            OpenDisplay: open_display(title width height fills_screen)  SetClock: set_clock(seconds limit)
            ShowImage: show_image(image)  CloseDisplay: close_display(linger)  NextEvent: next_event(stale)
            EventName: event_name()  EventX: event_x()  EventY: event_y()
        }
    };
}

/// Declares the enum for a list of functions.
macro_rules! function_enum {
    ($(#[$doc:meta])* $name:ident { $($variant:ident: $function:ident($($operand:ident)*))* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant),*
        }

        impl $name {
            /// The symbol under which the runtime exports it.
            pub const fn symbol(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("scvc_", stringify!($function))),*
                }
            }

            pub const fn operands(self) -> usize {
                match self {
                    $(Self::$variant => <[&str]>::len(&[$(stringify!($operand)),*])),*
                }
            }
        }
    };
}

pub(crate) use function_enum;

macro_rules! declare {
    ($($list:tt)*) => {
        function_enum! {
            /// A primitive that works on values in the heap. The runtime implements it, and the evaluator has a twin.
            Runtime { $($list)* }
        }
    };
}

for_each_runtime_function!(declare);
