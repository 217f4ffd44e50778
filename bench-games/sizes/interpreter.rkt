#lang racket
;; An interpreter as people write them: a scanner, a parser, a resolver, a constant folder, a printer, and two
;; back ends, of which one walks the tree and the other makes closures. It runs the program on standard input,
;; or else a sample, with both.

(module errors racket
  (struct fault (line message))
  (define (fail line template . arguments)
    (raise (fault line (apply format template arguments))))
  (provide (contract-out [struct fault ([line natural?] [message string?])]
                         [fail (->* (natural? string?) #:rest list? none/c)])))

(module scanner racket
  (require (submod ".." errors))

  (struct token (kind value line) #:transparent)

  (define keywords
    '(and break catch class continue else false fn for if in let nil not or return super this throw true try while))

  (define pairs '("==" "!=" "<=" ">=" "+=" "-=" "*=" ".." "=>"))
  (define singles (string->list "+-*/%<>=(){}[],;:.?"))

  (define (name-start? c) (or (char-alphabetic? c) (char=? c #\_)))
  (define (name-part? c) (or (name-start? c) (char-numeric? c)))

  (define (scan text)
    (define size (string-length text))
    (define line 1)
    (define (peek at) (if (< at size) (string-ref text at) #\nul))
    (define (skip-while at test)
      (if (and (< at size) (test (string-ref text at))) (skip-while (+ at 1) test) at))

    (define (scan-number at)
      (define whole (skip-while at char-numeric?))
      (define end
        (if (and (char=? (peek whole) #\.) (char-numeric? (peek (+ whole 1))))
            (skip-while (+ whole 1) char-numeric?)
            whole))
      (values (token 'number (string->number (substring text at end)) line) end))

    (define (scan-name at)
      (define end (skip-while at name-part?))
      (define name (string->symbol (substring text at end)))
      (values (token (if (memq name keywords) 'keyword 'name) name line) end))

    (define (escaped c)
      (case c
        [(#\n) #\newline]
        [(#\t) #\tab]
        [(#\\ #\") c]
        [else (fail line "unknown escape \\~a" c)]))

    (define (scan-string at)
      (let loop ([at (+ at 1)] [letters '()])
        (cond
          [(>= at size) (fail line "a string does not end")]
          [(char=? (peek at) #\") (values (token 'string (list->string (reverse letters)) line) (+ at 1))]
          [(char=? (peek at) #\\) (loop (+ at 2) (cons (escaped (peek (+ at 1))) letters))]
          [else (loop (+ at 1) (cons (peek at) letters))])))

    (define (scan-operator at)
      (define two (string (peek at) (peek (+ at 1))))
      (cond
        [(member two pairs) (values (token 'operator (string->symbol two) line) (+ at 2))]
        [(memv (peek at) singles) (values (token 'operator (string->symbol (string (peek at))) line) (+ at 1))]
        [else (fail line "unexpected character ~a" (peek at))]))

    (let loop ([at 0] [tokens '()])
      (define c (peek at))
      (cond
        [(>= at size) (reverse (cons (token 'end #f line) tokens))]
        [(char=? c #\newline) (set! line (+ line 1)) (loop (+ at 1) tokens)]
        [(char-whitespace? c) (loop (+ at 1) tokens)]
        [(char=? c #\#) (loop (skip-while at (λ (c) (not (char=? c #\newline)))) tokens)]
        [else
         (define-values (next end)
           (cond
             [(char-numeric? c) (scan-number at)]
             [(name-start? c) (scan-name at)]
             [(char=? c #\") (scan-string at)]
             [else (scan-operator at)]))
         (loop end (cons next tokens))])))

  (provide (contract-out [struct token ([kind symbol?] [value any/c] [line natural?])]
                         [scan (-> string? (non-empty-listof token?))])))

(module tree racket
  (provide (all-defined-out))

  (struct node (line) #:transparent)
  (struct literal node (value) #:transparent)
  (struct variable node (name) #:transparent)
  (struct unary node (operator operand) #:transparent)
  (struct binary node (operator left right) #:transparent)
  (struct logical node (operator left right) #:transparent)
  (struct choice node (test yes no) #:transparent)
  (struct assignment node (target value) #:transparent)
  (struct call node (callee arguments) #:transparent)
  (struct subscript node (whole index) #:transparent)
  (struct field node (whole name) #:transparent)
  (struct inherited node (name) #:transparent)
  (struct function node (name parameters body) #:transparent)
  (struct list-of node (items) #:transparent)
  (struct table-of node (entries) #:transparent)

  (struct declaration node (name value) #:transparent)
  (struct class-declaration node (name parent methods) #:transparent)
  (struct block node (statements) #:transparent)
  (struct branch node (test yes no) #:transparent)
  (struct while-loop node (test body) #:transparent)
  (struct for-loop node (name items body) #:transparent)
  (struct jump node (kind value) #:transparent)
  (struct attempt node (body name handler) #:transparent)

  (define expression/c
    (or/c literal? variable? unary? binary? logical? choice? assignment? call? subscript? field? inherited?
          function? list-of? table-of?))

  (define statement/c
    (or/c expression/c declaration? class-declaration? block? branch? while-loop? for-loop? jump? attempt?)))

(module parser racket
  (require (submod ".." errors) (submod ".." scanner) (submod ".." tree))

  (define tokens '())

  (define (line) (token-line (car tokens)))
  (define (kind? kind) (eq? (token-kind (car tokens)) kind))
  (define (at? word) (and (or (kind? 'operator) (kind? 'keyword)) (eq? (token-value (car tokens)) word)))

  (define (advance!)
    (define next (car tokens))
    (unless (null? (cdr tokens)) (set! tokens (cdr tokens)))
    (token-value next))

  (define (accept! . words) (and (ormap at? words) (advance!)))

  (define (expect! word)
    (unless (accept! word) (fail (line) "expected ~a, but found ~a" word (token-value (car tokens)))))

  (define (name!)
    (if (kind? 'name) (advance!) (fail (line) "expected a name")))

  (define (separated item closer)
    (if (accept! closer)
        '()
        (let loop ([items (list (item))])
          (cond
            [(accept! '|,|) (loop (cons (item) items))]
            [else (expect! closer) (reverse items)]))))

  (define ((left-to-right make operand . operators))
    (let loop ([left (operand)])
      (define here (line))
      (define operator (apply accept! operators))
      (if operator (loop (make here operator left (operand))) left)))

  (define (function-rest name)
    (define here (line))
    (expect! '|(|)
    (define parameters (separated name! '|)|))
    (function here name parameters (if (accept! '=>) (jump here 'return (expression)) (braces))))

  (define (entry)
    (define key (if (kind? 'name) (literal (line) (symbol->string (name!))) (expression)))
    (expect! ':)
    (cons key (expression)))

  (define (primary)
    (define here (line))
    (cond
      [(or (kind? 'number) (kind? 'string)) (literal here (advance!))]
      [(kind? 'name) (variable here (advance!))]
      [(accept! 'true) (literal here #t)]
      [(accept! 'false) (literal here #f)]
      [(accept! 'nil) (literal here (void))]
      [(accept! 'this) (variable here 'this)]
      [(accept! 'super) (expect! '|.|) (inherited here (name!))]
      [(accept! 'fn) (function-rest #f)]
      [(accept! '|[|) (list-of here (separated expression '|]|))]
      [(accept! '|{|) (table-of here (separated entry '|}|))]
      [(accept! '|(|) (begin0 (expression) (expect! '|)|))]
      [else (fail here "expected an expression")]))

  (define (postfix)
    (let loop ([whole (primary)])
      (define here (line))
      (cond
        [(accept! '|(|) (loop (call here whole (separated expression '|)|)))]
        [(accept! '|[|) (loop (subscript here whole (begin0 (expression) (expect! '|]|))))]
        [(accept! '|.|) (loop (field here whole (name!)))]
        [else whole])))

  (define (prefix)
    (define here (line))
    (define operator (accept! '- 'not))
    (if operator (unary here operator (prefix)) (postfix)))

  (define product (left-to-right binary prefix '* '/ '%))
  (define sum (left-to-right binary product '+ '-))
  (define interval (left-to-right binary sum '..))
  (define comparison (left-to-right binary interval '< '<= '> '>= '== '!= 'in))
  (define conjunction (left-to-right logical comparison 'and))
  (define disjunction (left-to-right logical conjunction 'or))

  (define (conditional)
    (define test (disjunction))
    (cond
      [(accept! '?)
       (define yes (expression))
       (expect! ':)
       (choice (node-line test) test yes (conditional))]
      [else test]))

  (define (expression)
    (define target (conditional))
    (define here (line))
    (define operator (accept! '= '+= '-= '*=))
    (cond
      [(not operator) target]
      [(not (or (variable? target) (subscript? target) (field? target))) (fail here "cannot assign to this")]
      [(eq? operator '=) (assignment here target (expression))]
      [else
       (define plain (cdr (assq operator '((+= . +) (-= . -) (*= . *)))))
       (assignment here target (binary here plain target (expression)))]))

  (define (braces)
    (define here (line))
    (expect! '|{|)
    (let loop ([statements '()])
      (if (accept! '|}|) (block here (reverse statements)) (loop (cons (statement) statements)))))

  (define (ended node)
    (expect! '|;|)
    node)

  (define (if-rest here)
    (define test (expression))
    (define yes (braces))
    (branch here test yes
            (cond
              [(not (accept! 'else)) (block here '())]
              [(accept! 'if) (if-rest (line))]
              [else (braces)])))

  (define (class-rest here)
    (define name (name!))
    (define parent (and (accept! '<) (variable here (name!))))
    (expect! '|{|)
    (let loop ([methods '()])
      (if (accept! '|}|)
          (class-declaration here name parent (reverse methods))
          (loop (cons (function-rest (name!)) methods)))))

  (define (statement)
    (define here (line))
    (cond
      [(accept! 'let)
       (define name (name!))
       (ended (declaration here name (if (accept! '=) (expression) (literal here (void)))))]
      [(accept! 'fn) (let ([name (name!)]) (declaration here name (function-rest name)))]
      [(accept! 'class) (class-rest here)]
      [(accept! 'if) (if-rest here)]
      [(accept! 'while) (let ([test (expression)]) (while-loop here test (braces)))]
      [(accept! 'for)
       (define name (name!))
       (expect! 'in)
       (define items (expression))
       (for-loop here name items (braces))]
      [(accept! 'try)
       (define body (braces))
       (expect! 'catch)
       (define name (name!))
       (attempt here body name (braces))]
      [(accept! 'return 'throw) => (λ (kind) (ended (jump here kind (if (at? '|;|) (literal here (void)) (expression)))))]
      [(accept! 'break 'continue) => (λ (kind) (ended (jump here kind (literal here (void)))))]
      [(at? '|{|) (braces)]
      [else (ended (expression))]))

  (define (parse all)
    (set! tokens all)
    (let loop ([statements '()])
      (if (kind? 'end) (block 1 (reverse statements)) (loop (cons (statement) statements)))))

  (provide (contract-out [parse (-> (non-empty-listof token?) block?)])))

(module passes racket
  (require (submod ".." errors) (submod ".." tree))

  ;; A copy of a node, with `f` applied to each node directly inside it.
  (define (rebuild f tree)
    (match tree
      [(or (? literal?) (? variable?) (? inherited?)) tree]
      [(unary line operator operand) (unary line operator (f operand))]
      [(binary line operator left right) (binary line operator (f left) (f right))]
      [(logical line operator left right) (logical line operator (f left) (f right))]
      [(choice line test yes no) (choice line (f test) (f yes) (f no))]
      [(assignment line target value) (assignment line (f target) (f value))]
      [(call line callee arguments) (call line (f callee) (map f arguments))]
      [(subscript line whole index) (subscript line (f whole) (f index))]
      [(field line whole name) (field line (f whole) name)]
      [(function line name parameters body) (function line name parameters (f body))]
      [(list-of line items) (list-of line (map f items))]
      [(table-of line entries) (table-of line (for/list ([entry entries]) (cons (f (car entry)) (f (cdr entry)))))]
      [(declaration line name value) (declaration line name (f value))]
      [(class-declaration line name parent methods) (class-declaration line name (and parent (f parent)) (map f methods))]
      [(block line statements) (block line (map f statements))]
      [(branch line test yes no) (branch line (f test) (f yes) (f no))]
      [(while-loop line test body) (while-loop line (f test) (f body))]
      [(for-loop line name items body) (for-loop line name (f items) (f body))]
      [(jump line kind value) (jump line kind (f value))]
      [(attempt line body name handler) (attempt line (f body) name (f handler))]))

  (define (fold-constants tree)
    (match (rebuild fold-constants tree)
      [(unary line '- (literal _ (? number? n))) (literal line (- n))]
      [(unary line 'not (literal _ (? boolean? truth))) (literal line (not truth))]
      [(binary line '+ (literal _ (? number? a)) (literal _ (? number? b))) (literal line (+ a b))]
      [(binary line '- (literal _ (? number? a)) (literal _ (? number? b))) (literal line (- a b))]
      [(binary line '* (literal _ (? number? a)) (literal _ (? number? b))) (literal line (* a b))]
      [(binary line '+ (literal _ (? string? a)) (literal _ (? string? b))) (literal line (string-append a b))]
      [(or (choice _ (literal _ #t) taken _) (choice _ (literal _ #f) _ taken)) taken]
      [(or (branch _ (literal _ #t) taken _) (branch _ (literal _ #f) _ taken)) taken]
      [(while-loop line (literal _ #f) _) (block line '())]
      [other other]))

  (struct scope (names in-loop? in-function? in-class?))

  (define (with-names outer names)
    (struct-copy scope outer [names (set-union (scope-names outer) (list->set names))]))

  (define (declared-names statements)
    (filter-map (match-lambda
                  [(declaration _ name _) name]
                  [(class-declaration _ name _ _) name]
                  [_ #f])
                statements))

  (define (check-distinct line names)
    (define twice (check-duplicates names))
    (when twice (fail line "~a is declared twice" twice)))

  (define (check tree outer)
    (define (inside scope) (λ (child) (check child scope) child))
    (match tree
      [(variable line name)
       (unless (set-member? (scope-names outer) name) (fail line "~a is not declared" name))]
      [(inherited line _)
       (unless (scope-in-class? outer) (fail line "super outside a class"))]
      [(function line _ parameters body)
       (check-distinct line parameters)
       (check body (struct-copy scope (with-names outer parameters) [in-loop? #f] [in-function? #t]))]
      [(? class-declaration?)
       (rebuild (inside (struct-copy scope (with-names outer '(this)) [in-class? #t])) tree)]
      [(block line statements)
       (define names (declared-names statements))
       (check-distinct line names)
       (rebuild (inside (with-names outer names)) tree)]
      [(while-loop _ test body)
       (check test outer)
       (check body (struct-copy scope outer [in-loop? #t]))]
      [(for-loop _ name items body)
       (check items outer)
       (check body (struct-copy scope (with-names outer (list name)) [in-loop? #t]))]
      [(attempt _ body name handler)
       (check body outer)
       (check handler (with-names outer (list name)))]
      [(jump line (and kind (or 'break 'continue)) _)
       (unless (scope-in-loop? outer) (fail line "~a outside a loop" kind))]
      [(jump line 'return _)
       #:when (not (scope-in-function? outer))
       (fail line "return outside a function")]
      [_ (rebuild (inside outer) tree)])
    (void))

  (define (check-names tree globals)
    (check tree (scope (list->set globals) #f #f #f)))

  (define (joined trees) (string-join (map unparse trees) ", "))

  (define (unparse tree)
    (match tree
      [(literal _ value) (if (void? value) "nil" (format "~s" value))]
      [(variable _ name) (symbol->string name)]
      [(unary _ operator operand) (format "~a ~a" operator (unparse operand))]
      [(or (binary _ operator left right) (logical _ operator left right))
       (format "(~a ~a ~a)" (unparse left) operator (unparse right))]
      [(choice _ test yes no) (format "(~a ? ~a : ~a)" (unparse test) (unparse yes) (unparse no))]
      [(assignment _ target value) (format "~a = ~a" (unparse target) (unparse value))]
      [(call _ callee arguments) (format "~a(~a)" (unparse callee) (joined arguments))]
      [(subscript _ whole index) (format "~a[~a]" (unparse whole) (unparse index))]
      [(field _ whole name) (format "~a.~a" (unparse whole) name)]
      [(inherited _ name) (format "super.~a" name)]
      [(function _ name parameters _)
       (format "fn ~a(~a)" (or name "") (string-join (map symbol->string parameters) ", "))]
      [(list-of _ items) (format "[~a]" (joined items))]
      [(table-of _ entries) (format "{~a}" (joined (map car entries)))]
      [_ "..."]))

  (provide declared-names
           (contract-out [fold-constants (-> statement/c statement/c)]
                         [check-names (-> statement/c (listof symbol?) void?)]
                         [unparse (-> statement/c string?)])))

(module data racket
  (require (submod ".." errors))

  (struct array (items size) #:mutable)
  (struct routine (name arity run))
  (struct kind (name parent methods))
  (struct instance (kind fields))
  (struct thrown (value))

  (define (list->array items) (array (list->vector items) (length items)))
  (define (array->list a) (for/list ([item (array-items a)] [_ (in-range (array-size a))]) item))

  (define (push! a item)
    (define size (array-size a))
    (when (= size (vector-length (array-items a)))
      (define larger (make-vector (max 4 (* 2 size)) (void)))
      (vector-copy! larger 0 (array-items a))
      (set-array-items! a larger))
    (vector-set! (array-items a) size item)
    (set-array-size! a (+ size 1)))

  (define (pop! line a)
    (when (zero? (array-size a)) (fail line "the list is empty"))
    (set-array-size! a (- (array-size a) 1))
    (vector-ref (array-items a) (array-size a)))

  (define (truthy? value) (and value (not (void? value))))

  (define (sorted-keys table) (sort (hash-keys table) string<? #:key (λ (key) (show key #f))))

  (define (show value quoted?)
    (cond
      [(void? value) "nil"]
      [(boolean? value) (if value "true" "false")]
      [(number? value) (number->string value)]
      [(string? value) (if quoted? (format "~s" value) value)]
      [(array? value) (format "[~a]" (string-join (map (λ (item) (show item #t)) (array->list value)) ", "))]
      [(hash? value)
       (define (entry key) (format "~a: ~a" (show key #f) (show (hash-ref value key) #t)))
       (format "{~a}" (string-join (map entry (sorted-keys value)) ", "))]
      [(routine? value) (format "<fn ~a>" (or (routine-name value) "?"))]
      [(kind? value) (format "<class ~a>" (kind-name value))]
      [else (format "<~a>" (kind-name (instance-kind value)))]))

  (define (number-of line value)
    (if (real? value) value (fail line "expected a number, but got ~a" (show value #t))))

  (define (integer-of line value)
    (if (exact-integer? value) value (fail line "expected an integer, but got ~a" (show value #t))))

  (define (position line index size)
    (define at (if (negative? (integer-of line index)) (+ index size) index))
    (if (< -1 at size) at (fail line "the index ~a is out of range" index)))

  (define (elements line value)
    (cond
      [(array? value) (array->list value)]
      [(string? value) (map string (string->list value))]
      [(hash? value) (sorted-keys value)]
      [else (fail line "cannot go through ~a" (show value #t))]))

  (define (same? a b)
    (cond
      [(and (number? a) (number? b)) (= a b)]
      [(and (array? a) (array? b))
       (and (= (array-size a) (array-size b)) (andmap same? (array->list a) (array->list b)))]
      [else (equal? a b)]))

  (define (add line a b)
    (cond
      [(or (string? a) (string? b)) (string-append (show a #f) (show b #f))]
      [(and (array? a) (array? b)) (list->array (append (array->list a) (array->list b)))]
      [else (+ (number-of line a) (number-of line b))]))

  (define ((arithmetic operation) line a b) (operation (number-of line a) (number-of line b)))

  (define ((division operation coerce) line a b)
    (when (zero? (number-of line b)) (fail line "division by zero"))
    (operation (coerce line a) (coerce line b)))

  (define ((ordering numbers strings) line a b)
    (if (and (string? a) (string? b)) (strings a b) (numbers (number-of line a) (number-of line b))))

  (define binary-operations
    (hasheq '+ add
            '- (arithmetic -)
            '* (arithmetic *)
            '/ (division / number-of)
            '% (division modulo integer-of)
            '< (ordering < string<?)
            '<= (ordering <= string<=?)
            '> (ordering > string>?)
            '>= (ordering >= string>=?)
            '== (λ (line a b) (same? a b))
            '!= (λ (line a b) (not (same? a b)))
            '.. (λ (line a b) (list->array (range (integer-of line a) (integer-of line b))))
            'in (λ (line a b) (for/or ([item (elements line b)]) (same? a item)))))

  (define (unary-operation operator line value)
    (if (eq? operator '-) (- (number-of line value)) (not (truthy? value))))

  (define (get-item line whole index)
    (cond
      [(array? whole) (vector-ref (array-items whole) (position line index (array-size whole)))]
      [(string? whole) (string (string-ref whole (position line index (string-length whole))))]
      [(hash? whole) (hash-ref whole index (void))]
      [else (fail line "cannot index ~a" (show whole #t))]))

  (define (set-item! line whole index value)
    (cond
      [(array? whole) (vector-set! (array-items whole) (position line index (array-size whole)) value)]
      [(hash? whole) (hash-set! whole index value)]
      [else (fail line "cannot change ~a" (show whole #t))]))

  (define (find-method kind name)
    (and kind (hash-ref (kind-methods kind) name (λ () (find-method (kind-parent kind) name)))))

  (define (bound-method line kind name self)
    (define method (find-method kind name))
    (if method (method self) (fail line "there is no field ~a" name)))

  (define (get-field line whole name)
    (unless (instance? whole) (fail line "~a has no fields" (show whole #t)))
    (hash-ref (instance-fields whole) name (λ () (bound-method line (instance-kind whole) name whole))))

  (define (set-field! line whole name value)
    (unless (instance? whole) (fail line "~a has no fields" (show whole #t)))
    (hash-set! (instance-fields whole) name value))

  (define (invoke line callee arguments)
    (cond
      [(routine? callee)
       (define arity (routine-arity callee))
       (when (and arity (not (= arity (length arguments))))
         (fail line "~a takes ~a arguments" (show callee #f) arity))
       ((routine-run callee) line arguments)]
      [(kind? callee)
       (define self (instance callee (make-hasheq)))
       (when (find-method callee 'init) (invoke line (bound-method line callee 'init self) arguments))
       self]
      [else (fail line "cannot call ~a" (show callee #t))]))

  (define (make-kind line name parent methods)
    (when (and parent (not (kind? parent))) (fail line "the parent of ~a is no class" name))
    (kind name parent (make-immutable-hasheq methods)))

  (define (catching body handler)
    (with-handlers ([thrown? (λ (raised) (handler (thrown-value raised)))]
                    [fault? (λ (raised) (handler (fault-message raised)))])
      (body)))

  (define value/c (or/c void? boolean? number? string? array? hash? routine? kind? instance?))

  (provide (struct-out routine) (struct-out thrown) array? array-size binary-operations value/c
           truthy? number-of integer-of same? catching
           (contract-out [list->array (-> list? array?)]
                         [push! (-> array? any/c void?)]
                         [pop! (-> natural? array? any/c)]
                         [show (-> value/c boolean? string?)]
                         [elements (-> natural? value/c list?)]
                         [unary-operation (-> symbol? natural? value/c value/c)]
                         [get-item (-> natural? value/c value/c any/c)]
                         [set-item! (-> natural? value/c value/c value/c void?)]
                         [get-field (-> natural? value/c symbol? any/c)]
                         [set-field! (-> natural? value/c symbol? value/c void?)]
                         [bound-method (-> natural? any/c symbol? value/c routine?)]
                         [make-kind (-> natural? symbol? any/c (listof (cons/c symbol? (-> value/c routine?))) kind?)]
                         [invoke (-> natural? value/c (listof value/c) value/c)])))

(module library racket
  (require (submod ".." errors) (submod ".." data))

  (define builtins (make-hasheq))

  (define-syntax-rule (define-builtin (name line parameter ...) body ...)
    (hash-set! builtins 'name
               (routine 'name (length '(parameter ...))
                        (λ (line arguments) (apply (λ (parameter ...) body ...) arguments)))))

  (define (text-of line value) (if (string? value) value (fail line "expected a string")))
  (define (array-of line value) (if (array? value) value (fail line "expected a list")))
  (define (table-of line value) (if (hash? value) value (fail line "expected a table")))
  (define ((caller line f) . arguments) (invoke line f arguments))
  (define (numbers-of line items) (map (λ (item) (number-of line item)) (elements line items)))

  (hash-set! builtins 'print
             (routine 'print #f (λ (line items) (displayln (string-join (map (λ (item) (show item #f)) items))))))

  (define-builtin (str line value) (show value #f))
  (define-builtin (repr line value) (show value #t))
  (define-builtin (num line text) (or (string->number (text-of line text)) (void)))
  (define-builtin (len line items) (length (elements line items)))
  (define-builtin (abs line n) (abs (number-of line n)))
  (define-builtin (floor line n) (floor (number-of line n)))
  (define-builtin (sqrt line n) (sqrt (abs (number-of line n))))
  (define-builtin (pow line a b) (expt (number-of line a) (abs (integer-of line b))))
  (define-builtin (gcd line a b) (gcd (integer-of line a) (integer-of line b)))
  (define-builtin (min line a b) (min (number-of line a) (number-of line b)))
  (define-builtin (max line a b) (max (number-of line a) (number-of line b)))
  (define-builtin (sum line items) (apply + (numbers-of line items)))
  (define-builtin (push line items item) (push! (array-of line items) item))
  (define-builtin (pop line items) (pop! line (array-of line items)))
  (define-builtin (reverse line items) (list->array (reverse (elements line items))))
  (define-builtin (unique line items) (list->array (remove-duplicates (elements line items) same?)))
  (define-builtin (map line f items) (list->array (map (caller line f) (elements line items))))
  (define-builtin (all line f items) (for/and ([item (elements line items)]) (truthy? ((caller line f) item))))
  (define-builtin (any line f items) (for/or ([item (elements line items)]) (truthy? ((caller line f) item))))
  (define-builtin (keys line table) (list->array (elements line (table-of line table))))
  (define-builtin (remove line table key) (hash-remove! (table-of line table) key))
  (define-builtin (upper line text) (string-upcase (text-of line text)))
  (define-builtin (lower line text) (string-downcase (text-of line text)))
  (define-builtin (trim line text) (string-trim (text-of line text)))
  (define-builtin (split line text gap) (list->array (string-split (text-of line text) (text-of line gap))))
  (define-builtin (starts line text start) (string-prefix? (text-of line text) (text-of line start)))

  (define-builtin (filter line f items)
    (list->array (filter (λ (item) (truthy? ((caller line f) item))) (elements line items))))

  (define-builtin (fold line f start items)
    (for/fold ([result start]) ([item (elements line items)]) ((caller line f) result item)))

  (define-builtin (sort line items less)
    (list->array (sort (elements line items) (λ (a b) (truthy? ((caller line less) a b))))))

  (define-builtin (zip line left right)
    (list->array (for/list ([a (elements line left)] [b (elements line right)]) (list->array (list a b)))))

  (define-builtin (slice line items start end)
    (define all (elements line items))
    (define to (min (length all) (max 0 (integer-of line end))))
    (list->array (drop (take all to) (min to (max 0 (integer-of line start))))))

  (define-builtin (join line items gap)
    (string-join (map (λ (item) (show item #f)) (elements line items)) (text-of line gap)))

  (define-builtin (replace line text old new)
    (string-replace (text-of line text) (text-of line old) (text-of line new)))

  (provide (contract-out [builtins (hash/c symbol? routine?)])))

;; A statement gives false if the next one is to run, and otherwise an exit.
(module walker racket
  (require (submod ".." errors) (submod ".." tree) (submod ".." data))

  (struct frame (variables outer))
  (struct exit (kind value))

  (define (extend outer names values) (frame (make-hasheq (map cons names values)) outer))

  (define (holder line env name)
    (cond
      [(not env) (fail line "~a has no value yet" name)]
      [(hash-has-key? (frame-variables env) name) (frame-variables env)]
      [else (holder line (frame-outer env) name)]))

  (define (look-up line env name) (hash-ref (holder line env name) name))

  (define (close tree env)
    (match-define (function _ name parameters body) tree)
    (routine name (length parameters)
             (λ (line arguments)
               (define ending (execute body (extend env parameters arguments)))
               (if ending (exit-value ending) (void)))))

  (define (assign! target value env)
    (match target
      [(variable line name) (hash-set! (holder line env name) name value)]
      [(subscript line whole index) (set-item! line (evaluate whole env) (evaluate index env) value)]
      [(field line whole name) (set-field! line (evaluate whole env) name value)])
    value)

  (define (evaluate tree env)
    (define (value-of tree) (evaluate tree env))
    (match tree
      [(literal _ value) value]
      [(variable line name) (look-up line env name)]
      [(unary line operator operand) (unary-operation operator line (value-of operand))]
      [(binary line operator left right) ((hash-ref binary-operations operator) line (value-of left) (value-of right))]
      [(logical _ operator left right)
       (define first (value-of left))
       (if (eq? (truthy? first) (eq? operator 'and)) (value-of right) first)]
      [(choice _ test yes no) (value-of (if (truthy? (value-of test)) yes no))]
      [(assignment _ target value) (assign! target (value-of value) env)]
      [(call line callee arguments) (invoke line (value-of callee) (map value-of arguments))]
      [(subscript line whole index) (get-item line (value-of whole) (value-of index))]
      [(field line whole name) (get-field line (value-of whole) name)]
      [(inherited line name) (bound-method line (look-up line env 'super) name (look-up line env 'this))]
      [(? function?) (close tree env)]
      [(list-of _ items) (list->array (map value-of items))]
      [(table-of _ entries)
       (make-hash (for/list ([entry entries]) (cons (value-of (car entry)) (value-of (cdr entry)))))]))

  (define (after-body ending next)
    (case (and ending (exit-kind ending))
      [(#f continue) (next)]
      [(break) #f]
      [else ending]))

  (define (execute tree env)
    (match tree
      [(declaration _ name value) (hash-set! (frame-variables env) name (evaluate value env)) #f]
      [(class-declaration line name parent methods)
       (define above (and parent (evaluate parent env)))
       (define (entry method)
         (cons (function-name method) (λ (self) (close method (extend env '(this super) (list self above))))))
       (hash-set! (frame-variables env) name (make-kind line name above (map entry methods)))
       #f]
      [(block _ statements)
       (define inner (extend env '() '()))
       (for/or ([statement statements]) (execute statement inner))]
      [(branch _ test yes no) (execute (if (truthy? (evaluate test env)) yes no) env)]
      [(while-loop _ test body)
       (let loop () (and (truthy? (evaluate test env)) (after-body (execute body env) loop)))]
      [(for-loop line name items body)
       (let loop ([items (elements line (evaluate items env))])
         (and (pair? items)
              (after-body (execute body (extend env (list name) (list (car items)))) (λ () (loop (cdr items))))))]
      [(jump _ 'throw value) (raise (thrown (evaluate value env)))]
      [(jump _ kind value) (exit kind (evaluate value env))]
      [(attempt _ body name handler)
       (catching (λ () (execute body env)) (λ (value) (execute handler (extend env (list name) (list value)))))]
      [_ (evaluate tree env) #f]))

  (define (walk tree names values)
    (void (execute tree (extend #f names values))))

  (provide (contract-out [walk (-> statement/c (listof symbol?) (listof value/c) void?)])))

;; An environment is a list of vectors, and a scope the list of their names.
(module translator racket
  (require (submod ".." errors) (submod ".." tree) (submod ".." data) (submod ".." passes))

  (struct exit (kind value))

  (define (address line scope name)
    (let loop ([scope scope] [depth 0])
      (cond
        [(null? scope) (fail line "~a is not declared" name)]
        [(index-of (car scope) name) => (λ (index) (values depth index))]
        [else (loop (cdr scope) (+ depth 1))])))

  (define (reader line scope name)
    (define-values (depth index) (address line scope name))
    (case depth
      [(0) (λ (env) (vector-ref (car env) index))]
      [(1) (λ (env) (vector-ref (cadr env) index))]
      [else (λ (env) (vector-ref (list-ref env depth) index))]))

  (define (writer line scope name)
    (define-values (depth index) (address line scope name))
    (λ (env value) (vector-set! (list-ref env depth) index value)))

  (define (translate-target target scope)
    (match target
      [(variable line name) (writer line scope name)]
      [(subscript line whole index)
       (let ([whole (translate whole scope)] [index (translate index scope)])
         (λ (env value) (set-item! line (whole env) (index env) value)))]
      [(field line whole name)
       (let ([whole (translate whole scope)])
         (λ (env value) (set-field! line (whole env) name value)))]))

  (define (translate-binary line operator left right)
    (define general (hash-ref binary-operations operator))
    (define-syntax-rule (quickly operation)
      (λ (env)
        (let ([a (left env)] [b (right env)])
          (if (and (fixnum? a) (fixnum? b)) (operation a b) (general line a b)))))
    (case operator
      [(+) (quickly +)]
      [(-) (quickly -)]
      [(*) (quickly *)]
      [(<) (quickly <)]
      [(<=) (quickly <=)]
      [(>) (quickly >)]
      [(>=) (quickly >=)]
      [(==) (quickly =)]
      [else (λ (env) (general line (left env) (right env)))]))

  (define (translate-call line callee arguments)
    (match arguments
      ['() (λ (env) (invoke line (callee env) '()))]
      [(list a) (λ (env) (invoke line (callee env) (list (a env))))]
      [(list a b) (λ (env) (invoke line (callee env) (list (a env) (b env))))]
      [_ (λ (env) (invoke line (callee env) (for/list ([argument arguments]) (argument env))))]))

  (define (translate tree scope)
    (define (code-of tree) (translate tree scope))
    (match tree
      [(literal _ value) (λ (env) value)]
      [(variable line name) (reader line scope name)]
      [(unary line operator (app code-of operand)) (λ (env) (unary-operation operator line (operand env)))]
      [(binary line operator left right) (translate-binary line operator (code-of left) (code-of right))]
      [(logical _ 'and (app code-of left) (app code-of right))
       (λ (env) (let ([first (left env)]) (if (truthy? first) (right env) first)))]
      [(logical _ 'or (app code-of left) (app code-of right))
       (λ (env) (let ([first (left env)]) (if (truthy? first) first (right env))))]
      [(choice _ (app code-of test) (app code-of yes) (app code-of no))
       (λ (env) (if (truthy? (test env)) (yes env) (no env)))]
      [(assignment _ target (app code-of value))
       (define store! (translate-target target scope))
       (λ (env) (let ([result (value env)]) (store! env result) result))]
      [(call line callee arguments) (translate-call line (code-of callee) (map code-of arguments))]
      [(subscript line (app code-of whole) (app code-of index)) (λ (env) (get-item line (whole env) (index env)))]
      [(field line (app code-of whole) name) (λ (env) (get-field line (whole env) name))]
      [(inherited line name)
       (let ([above (reader line scope 'super)] [self (reader line scope 'this)])
         (λ (env) (bound-method line (above env) name (self env))))]
      [(function _ name parameters body)
       (define run (translate-statement body (cons parameters scope)))
       (λ (env)
         (routine name (length parameters)
                  (λ (line arguments)
                    (define ending (run (cons (list->vector arguments) env)))
                    (if ending (exit-value ending) (void)))))]
      [(list-of _ items)
       (define codes (map code-of items))
       (λ (env) (list->array (for/list ([code codes]) (code env))))]
      [(table-of _ entries)
       (define codes (for/list ([entry entries]) (cons (code-of (car entry)) (code-of (cdr entry)))))
       (λ (env)
         (define table (make-hash))
         (for ([code codes]) (hash-set! table ((car code) env) ((cdr code) env)))
         table)]))

  (define (leaves-loop? ending) (and ending (not (eq? (exit-kind ending) 'continue))))
  (define (after-loop ending) (and (eq? (exit-kind ending) 'return) ending))

  (define (translate-statement tree scope)
    (define (code-of tree) (translate-statement tree scope))
    (define (with name tree) (translate-statement tree (cons (list name) scope)))
    (match tree
      [(declaration line name value)
       (let ([store! (writer line scope name)] [value (translate value scope)])
         (λ (env) (store! env (value env)) #f))]
      [(class-declaration line name parent methods)
       (define store! (writer line scope name))
       (define parent-of (if parent (translate parent scope) (λ (env) #f)))
       (define codes (for/list ([method methods]) (translate method (cons '(this super) scope))))
       (λ (env)
         (define above (parent-of env))
         (define (entry method code) (cons (function-name method) (λ (self) (code (cons (vector self above) env)))))
         (store! env (make-kind line name above (map entry methods codes)))
         #f)]
      [(block _ statements)
       (define names (declared-names statements))
       (define codes (for/list ([statement statements]) (translate-statement statement (cons names scope))))
       (define size (length names))
       (λ (env)
         (define inner (cons (make-vector size (void)) env))
         (ormap (λ (code) (code inner)) codes))]
      [(branch _ test (app code-of yes) (app code-of no))
       (let ([test (translate test scope)])
         (λ (env) (if (truthy? (test env)) (yes env) (no env))))]
      [(while-loop _ test (app code-of body))
       (let ([test (translate test scope)])
         (λ (env)
           (let loop ()
             (and (truthy? (test env))
                  (let ([ending (body env)]) (if (leaves-loop? ending) (after-loop ending) (loop)))))))]
      [(for-loop line name items body)
       (let ([items (translate items scope)] [body (with name body)])
         (λ (env)
           (let loop ([items (elements line (items env))])
             (and (pair? items)
                  (let ([ending (body (cons (vector (car items)) env))])
                    (if (leaves-loop? ending) (after-loop ending) (loop (cdr items))))))))]
      [(jump _ kind value)
       (let ([value (translate value scope)])
         (if (eq? kind 'throw) (λ (env) (raise (thrown (value env)))) (λ (env) (exit kind (value env)))))]
      [(attempt _ (app code-of body) name handler)
       (let ([handler (with name handler)])
         (λ (env) (catching (λ () (body env)) (λ (value) (handler (cons (vector value) env))))))]
      [_ (let ([code (translate tree scope)]) (λ (env) (code env) #f))]))

  (define (run-closures tree names values)
    (void ((translate-statement tree (list names)) (list (list->vector values)))))

  (provide (contract-out [run-closures (-> statement/c (listof symbol?) (listof value/c) void?)])))

(require 'errors 'scanner 'parser 'passes 'data 'library 'walker 'translator)

(define sample #<<END
fn fib(n) { if n < 2 { return n; } return fib(n - 1) + fib(n - 2); }
print(fib(4 * 5));
let squares = map(fn (n) => n * n, 1..6);
print(squares);
print(fold(fn (a, b) => a + b, 0, squares), len(filter(fn (n) => n % 2 == 1, squares)),
      repr(join(reverse(split("a b", " ")), "-")));
class Animal {
  init(name) { this.name = name; }
  speak() { return this.name + " says " + this.sound(); }
}
class Dog < Animal {
  sound() { return "woof"; }
  speak() { return super.speak() + ", loudly"; }
}
print(Dog("Rex").speak());
try { print(1 / 0); } catch reason { print("caught:", reason); }
let counts = {};
for letter in "abac" {
  if letter == "c" { break; }
  counts[letter] = (counts[letter] or 0) + 1;
}
print(counts);
END
  )

(define (main)
  (define given (port->string))
  (define tree (fold-constants (parse (scan (if (string=? given "") sample given)))))
  (define names (hash-keys builtins))
  (define globals (for/list ([name names]) (hash-ref builtins name)))
  (check-names tree names)
  (for ([title '("walking the tree" "running closures")] [back-end (list walk run-closures)])
    (displayln title)
    (back-end tree names globals)))

(with-handlers ([fault? (λ (raised) (eprintf "line ~a: ~a\n" (fault-line raised) (fault-message raised)) (exit 1))]
                [thrown? (λ (raised) (eprintf "uncaught: ~a\n" (show (thrown-value raised) #t)) (exit 1))])
  (main))
