;; The parser behind `command-line`. A group is a kind, such as `once-each`, followed by its flags.

(struct %flag (spellings parameters help run))

;; Runs the flags, and gives the other arguments.
(define (%parse-command-line program given formals usage groups postscript)
  (define name (if (path? program) (file-name-from-path program) program))
  (define (fail template . parts)
    (%raise-with exn:fail:user (format "~a: ~a" name (%format 'command-line template parts)) #f))
  (define (finish arguments)
    (unless (%formals-accept? formals (length arguments))
      (fail "expects~a on the command line, given ~a argument~a~a"
            (if (null? formals) " no arguments" (%formals-text formals))
            (length arguments)
            (if (= (length arguments) 1) "" "s")
            (if (null? arguments) "" (format ": ~a " (string-join arguments)))))
    arguments)
  (let loop ([arguments (if (vector? given) (vector->list given) given)] [used '()])
    (define word (if (pair? arguments) (car arguments) ""))
    (define-values (group flag) (%find-flag word groups))
    (cond
      [flag
       (let ([wanted (length (%flag-parameters flag))]
             [rivals (case (car group) [(once-any) (cdr group)] [(once-each) (list flag)] [else '()])]
             [rest (cdr arguments)])
         (when (ormap (λ (rival) (memq rival used)) rivals)
           (let ([all (append-map %flag-spellings rivals)])
             (if (null? (cdr all))
                 (fail "the ~a option can only be specified once" word)
                 (fail "only one instance of one option from ~a is allowed" all))))
         (when (< (length rest) wanted)
           (fail "the ~s option needs ~a argument~a, but ~a~a provided"
                 word wanted (if (= wanted 1) "" "s") (if (null? rest) "" "only ") (length rest)))
         (apply (%flag-run flag) (take rest wanted))
         (if (eq? (car group) 'final) (finish (drop rest wanted)) (loop (drop rest wanted) (cons flag used))))]
      [(equal? word "--") (finish (cdr arguments))]
      [(member word '("-h" "--help")) (%show-help name formals usage groups postscript) (%exit 0)]
      [(not (%looks-like-flag? word)) (finish arguments)]
      [(or (= (string-length word) 2) (eqv? (string-ref word 0) (string-ref word 1))) (fail "unknown switch: ~a" word)]
      [else (loop (%split-flags word (cdr arguments) groups) used)])))

(define (%looks-like-flag? word)
  (and (> (string-length word) 1)
       (memv (string-ref word 0) '(#\- #\+))
       (not (andmap (λ (character) (or (char<=? #\0 character #\9) (eqv? character #\.))) (cdr (string->list word))))))

(define (%flag-groups groups)
  (filter (λ (group) (not (eq? (car group) 'labels))) groups))

(define (%find-flag word groups)
  (for*/fold ([found-in #f] [found #f]) ([group (in-list (%flag-groups groups))] [flag (in-list (cdr group))])
    (if (member word (%flag-spellings flag)) (values group flag) (values found-in found))))

;; `-ab x` is `-a x -b` if `-a` takes an argument.
(define (%split-flags word rest groups)
  (let*-values ([(first) (substring word 0 2)]
                [(group flag) (%find-flag first groups)]
                [(wanted) (if flag (length (%flag-parameters flag)) 0)])
    (if (< (length rest) wanted)
        (cons first rest)
        (append (cons first (take rest wanted))
                (cons (string-append (substring word 0 1) (substring word 2)) (drop rest wanted))))))

(define (%formals-accept? formals count)
  (cond
    [(null? formals) (= count 0)]
    [(not (pair? formals)) #t]
    [(= count 0) (pair? (car formals))]
    [else (%formals-accept? (cdr formals) (- count 1))]))

(define (%formals-text formals)
  (cond
    [(null? formals) ""]
    [(not (pair? formals)) (format " [<~a>] ..." formals)]
    [(pair? (car formals)) (format " [<~a>]~a" (car (car formals)) (%formals-text (cdr formals)))]
    [else (format " <~a>~a" (car formals) (%formals-text (cdr formals)))]))

(define (%show-help name formals usage groups postscript)
  (define (show-indented lines) (for ([line (in-list lines)]) (printf "  ~a\n" line)))
  (define (is-exclusive? group) (and (eq? (car group) 'once-any) (> (length group) 2)))
  (define any-multi? (assq 'multi groups))
  (define any-exclusive? (ormap is-exclusive? groups))
  (printf "usage: ~a [ <option> ... ]~a\n" name (%formals-text formals))
  (show-indented usage)
  (display "\n<option> is one of\n\n")
  (for ([group (in-list groups)])
    (if (eq? (car group) 'labels)
        (show-indented (cdr group))
        (%show-flags (cdr group) (is-exclusive? group) (eq? (car group) 'multi))))
  (show-indented '("--help, -h" "   Show this help" "--"
                   "   Do not treat any remaining argument as a switch (at this level)"))
  (newline)
  (when any-multi? (printf " *~a Asterisks indicate options allowed multiple times.\n" (if any-exclusive? "  " "")))
  (when any-exclusive? (display " /|\\ Brackets indicate mutually exclusive options.\n"))
  (when (or any-multi? any-exclusive?) (newline))
  (display " Multiple single-letter switches can be combined after\n one `-`. For example, `-h-` is the same as `-h --`.\n")
  (for ([line (in-list postscript)]) (printf " ~a\n" line)))

(define (%show-flags flags exclusive? multi?)
  (for ([flag (in-list flags)] [index (in-naturals 1)])
    (let ([parameters (%formals-text (%flag-parameters flag))] [help (%flag-help flag)])
      (printf "~a ~a\n"
              (cond [exclusive? (if (= index 1) "/" "|")] [multi? "*"] [else " "])
              (string-join (map (λ (spelling) (string-append spelling parameters)) (%flag-spellings flag)) ", "))
      (for ([line (in-list help)] [number (in-naturals 1)])
        (printf "~a    ~a\n"
                (cond [(not exclusive?) " "] [(and (= index (length flags)) (= number (length help))) "\\"] [else "|"])
                line)))))
