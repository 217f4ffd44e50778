#lang racket
;; expect: output
;; args: -v --level 3 -n a -n b -xy --fast in.txt more
;; `command-line`.
(define (parse arguments)
  (define seen '())
  (define (note! . what) (set! seen (cons what seen)))
  (command-line
   #:program "tool"
   #:argv arguments
   #:usage-help "Does things."
   #:once-each
   [("-v" "--verbose") "Say more" (note! 'verbose)]
   [("-l" "--level") n ("Set the level," "from <n>") (note! 'level n)]
   ["-x" "First" (note! 'x)]
   ["-y" "Second" (note! 'y)]
   #:once-any
   ["--fast" "Be fast" (note! 'fast)]
   ["--slow" "Be slow" (note! 'slow)]
   #:multi
   [("-n" "++name") name "Add a name" (note! 'name name)]
   #:ps "Good luck."
   #:args (file [other "none"] . rest)
   (list (reverse seen) file other rest)))
(parse (current-command-line-arguments))
(parse '("-lx" "4" "--" "-v"))
(parse '("-5"))
(for ([wrong '(() ("-q") ("--level") ("-v" "-v" "f") ("--fast" "--slow" "f"))])
  (displayln (with-handlers ([exn:fail:user? exn-message]) (parse wrong))))
(with-handlers ([exn:fail:user? exn-message]) (command-line #:program "bare" #:argv '("a")))
(with-handlers ([exn:fail:user? exn-message]) (command-line #:program "two" #:argv '("a") #:args (a b) a))
(command-line #:argv #("a" "b") #:args all all)
(parse '("--help"))
;;> '(((verbose) (level "3") (name "a") (name "b") (x) (y) (fast)) "in.txt" "more" ())
;;> '(((level "4") (x)) "-v" "none" ())
;;> '(() "-5" "none" ())
;;> tool: expects <file> [<other>] [<rest>] ... on the command line, given 0 arguments
;;> tool: unknown switch: -q
;;> tool: the "--level" option needs 1 argument, but 0 provided
;;> tool: only one instance of one option from (-v --verbose) is allowed
;;> tool: only one instance of one option from (--fast --slow) is allowed
;;> "bare: expects no arguments on the command line, given 1 argument: a "
;;> "two: expects <a> <b> on the command line, given 1 argument: a "
;;> '("a" "b")
;;> usage: tool [ <option> ... ] <file> [<other>] [<rest>] ...
;;>   Does things.
;;>
;;> <option> is one of
;;>
;;>   -v, --verbose
;;>      Say more
;;>   -l <n>, --level <n>
;;>      Set the level,
;;>      from <n>
;;>   -x
;;>      First
;;>   -y
;;>      Second
;;> / --fast
;;> |    Be fast
;;> | --slow
;;> \    Be slow
;;> * -n <name>, ++name <name>
;;>      Add a name
;;>   --help, -h
;;>      Show this help
;;>   --
;;>      Do not treat any remaining argument as a switch (at this level)
;;>
;;>  *   Asterisks indicate options allowed multiple times.
;;>  /|\ Brackets indicate mutually exclusive options.
;;>
;;>  Multiple single-letter switches can be combined after
;;>  one `-`. For example, `-h-` is the same as `-h --`.
;;>  Good luck.
