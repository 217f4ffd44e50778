;; What the `for` family needs: how to step through each kind of sequence.

;; A plan has seven parts: bindings made before the loop, checks on them, the loop's variables,
;; tests that the loop goes on, further tests that have an effect, the bindings of the elements, and
;; the next values of the variables. Two more may follow: tests that the loop goes on with these
;; elements, and after them.
(define-syntax %iteration
  (syntax-rules (in-range range in-inclusive-range in-naturals in-list list quote in-vector in-string in-bytes
                 in-flvector in-fxvector in-hash in-hash-keys in-hash-values in-hash-pairs in-set in-value
                 in-stream in-lines in-port in-producer :do-in)
    [(_ names (:do-in outer check variables inside? inner before? after? steps))
     (outer (check) variables (inside?) () inner steps (before?) (after?))]
    [(_ (name) (in-range limit))
     (([end limit]) ((%expect 'in-range [end real?])) ([at 0]) ((< at end)) () ([(name) at]) ((+ at 1)))]
    [(_ (name) (in-range from limit)) (%counting-plan 'in-range name from limit 1 (at end step) (< at end))]
    [(_ (name) (in-range from limit by))
     (%counting-plan 'in-range name from limit by (at end step) (if (< step 0) (> at end) (< at end)))]
    [(_ (name) (range bound ...)) (%iteration (name) (in-range bound ...))]
    [(_ (name) (in-inclusive-range from limit)) (%iteration (name) (in-inclusive-range from limit 1))]
    [(_ (name) (in-inclusive-range from limit by))
     (%counting-plan 'in-inclusive-range name from limit by (at end step) (if (< step 0) (>= at end) (<= at end)))]
    [(_ (name) (in-naturals)) (() () ([at 0]) () () ([(name) at]) ((+ at 1)))]
    [(_ (name) (in-naturals from))
     (([start from]) ((%expect-natural 'in-naturals start)) ([at start]) () () ([(name) at]) ((+ at 1)))]
    [(_ (name) (in-list source)) (%list-plan (name) (%checked-list source) (item) item)]
    [(_ (name) (list part ...)) (%list-plan (name) (list part ...) (item) item)]
    [(_ (name) (quote (part ...))) (%list-plan (name) (quote (part ...)) (item) item)]
    [(_ (name) (in-vector source part ...)) (%index-plan in-vector name vector? vector-length vector-ref source part ...)]
    [(_ (name) (in-string source part ...)) (%index-plan in-string name string? string-length string-ref source part ...)]
    [(_ (name) (in-bytes source part ...)) (%index-plan in-bytes name bytes? bytes-length bytes-ref source part ...)]
    [(_ (name) (in-flvector source)) (%index-plan in-flvector name flvector? flvector-length flvector-ref source)]
    [(_ (name) (in-fxvector source)) (%index-plan in-fxvector name fxvector? fxvector-length fxvector-ref source)]
    [(_ (key value) (in-hash table))
     (%table-plan (key value) (%checked-table 'in-hash table) (entry) (values (car entry) (cdr entry)))]
    [(_ (name) (in-hash-keys table)) (%table-plan (name) (%checked-table 'in-hash-keys table) (entry) (car entry))]
    [(_ (name) (in-hash-values table)) (%table-plan (name) (%checked-table 'in-hash-values table) (entry) (cdr entry))]
    [(_ (name) (in-hash-pairs table)) (%table-plan (name) (%checked-table 'in-hash-pairs table) (entry) entry)]
    [(_ (name) (in-set members)) (%iteration (name) (%checked-set members))]
    [(_ (name) (in-value only)) (([value only]) () ([fresh? #t]) (fresh?) () ([(name) value]) (#f))]
    [(_ (name) (in-stream source))
     (() () ([rest (%checked-stream source)]) ((%has-more? rest)) () ([(name) (%first-of rest)]) ((%rest-of rest)))]
    [(_ (name) (in-lines)) (%iteration (name) (in-lines (current-input-port)))]
    [(_ (name) (in-lines source)) (%iteration (name) (in-lines source 'any))]
    [(_ (name) (in-lines source ending))
     (%reading-plan name ([port source] [mode ending]) (%expect 'in-lines [port input-port?]) (read-line port mode))]
    [(_ (name) (in-port)) (%iteration (name) (in-port read))]
    [(_ (name) (in-port reader)) (%iteration (name) (in-port reader (current-input-port)))]
    [(_ (name) (in-port reader source))
     (%reading-plan name ([next reader] [port source]) (%expect 'in-port [next procedure?] [port input-port?]) (next port))]
    [(_ (name) (in-producer part ...)) (%cursor-plan (name) (in-producer part ...))]
    [(_ (name) source)
     (([items source])
      ()
      ([at (%first-position items 'name)] [step (and (set? items) (%first-step (%set-table items)))])
      ((%position-is-inside? items at step))
      ()
      ([(name) (%element-at items at step)])
      ((%next-position at) (and step (set? items) (%entry-after (%set-table items) (cdr step)))))]
    [(_ (key value) source)
     (([items source])
      ()
      ([at (if (hash? items) (%first-step items) (%checked-start items))] [left (if (hash? items) (hash-count items) 0)])
      ((if (pair? at) (> left 0) (and at ((%cursor-advance! at)))))
      ()
      ([(key value) (if (pair? at) (values (car (car at)) (cdr (car at))) ((%cursor-element at)))])
      ((if (and (hash? items) (pair? at)) (%step-after items at left) at) (if (pair? at) (- left 1) 0)))]
    [(_ names source) (%cursor-plan names source)]))

(define-syntax-rule (%counting-plan who name from limit by (at end step) continues?)
  (([start from] [end limit] [step by])
   ((%expect who [start real?] [end real?] [step real?]))
   ([at start])
   (continues?)
   ()
   ([(name) at])
   ((+ at step))))

(define-syntax-rule (%reading-plan name (binding ...) check reading)
  ((binding ... [item #f]) (check) () () ((begin (set! item reading) (not (eof-object? item)))) ([(name) item]) ()))

(define-syntax-rule (%list-plan names source (item) element)
  (([items source]) () ([rest items]) ((pair? rest)) () ([names (let ([item (car rest)]) element)]) ((cdr rest))))

(define-syntax-rule (%table-plan names source (entry) element)
  (([table source])
   ()
   ([step (%first-step table)] [left (hash-count table)])
   (step (> left 0))
   ()
   ([names (let ([entry (car step)]) element)])
   ((%step-after table step left) (- left 1))))

(define-syntax %index-plan
  (syntax-rules ()
    [(_ who name kind? size-of ref source)
     (([items source])
      ((%expect 'who [items kind?]))
      ([at 0])
      ((< at (size-of items)))
      ()
      ([(name) (ref items at)])
      ((+ at 1)))]
    [(_ who name kind? size-of ref source from) (%index-plan who name kind? size-of ref source from #f 1)]
    [(_ who name kind? size-of ref source from limit) (%index-plan who name kind? size-of ref source from limit 1)]
    [(_ who name kind? size-of ref source from limit by)
     (([items source] [start from] [stop limit] [step by]
       [end (begin (%expect 'who [items kind?]) (%checked-end 'who (size-of items) start stop step))])
      ()
      ([at start])
      ((if (< step 0) (> at end) (< at end)))
      ()
      ([(name) (ref items at)])
      ((+ at step)))]))

(define-inline (%checked-end who size start stop step)
  (let ([end (or stop size)])
    (%expect who [start exact-nonnegative-integer?] [end exact-integer?]
             [step "(and/c exact-integer? (not/c zero?))" (and (exact-integer? step) (not (= step 0)))])
    (%require "indices in range" (if (< step 0) (and (<= -1 end start) (or (< start size) (= start end))) (<= start end size))
              "~a: starting or stopping index is out of range\n  starting index: ~a\n  stopping index: ~a\n  length: ~a"
              who start end size)
    end))

(define-syntax-rule (%cursor-plan names source)
  (([cursor (%checked-start source)]) () () () (((%cursor-advance! cursor))) ([names ((%cursor-element cursor))]) ()))

(define-inline (%checked-start items)
  (%assert "sequence?" (sequence? items) (%not-a-sequence "this clause" items (%place)))
  (%start items))

(define-inline (%checked-list items)
  (%expect 'in-list [items list?])
  items)

(define-inline (%checked-table who table)
  (%expect who [table hash?])
  table)

(define-inline (%checked-set members)
  (%expect-set 'in-set members)
  members)

(define-inline (%checked-stream items)
  (%expect 'in-stream [items stream?])
  items)

;; A position in a sequence of unknown kind is the rest of a list, an index or a cursor. The common
;; kinds are tested in the loop itself, where what is known of the sequence removes the others.
;; In a set, the index counts up to zero, and the member comes from a step through its table.

(define-inline (%first-position items name)
  (cond
    [(list? items) items]
    [(or (exact-nonnegative-integer? items) (vector? items) (string? items) (bytes? items)) 0]
    [(set? items) (- (hash-count (%set-table items)))]
    [else
     (%assert "sequence?" (%other-sequence? items) (%not-a-sequence name items (%place)))
     (%start items)]))

(define-inline (%position-is-inside? items at step)
  (cond
    [(pair? at) #t]
    [(null? at) #f]
    [(exact-integer? at)
     (cond
       [(vector? items) (< at (vector-length items))]
       [(string? items) (< at (string-length items))]
       [(bytes? items) (< at (bytes-length items))]
       [step (< at 0)]
       [else (and (exact-integer? items) (< at items))])]
    [else (%advance! at)]))

(define-inline (%element-at items at step)
  (cond
    [(pair? at) (car at)]
    [(exact-integer? at)
     (cond
       [(< at 0) (%known step (car (car step)))]
       [(vector? items) (vector-ref items at)]
       [(string? items) (string-ref items at)]
       [(bytes? items) (bytes-ref items at)]
       [else at])]
    [else (%element at)]))

(define-inline (%next-position at)
  (cond
    [(pair? at) (cdr at)]
    [(exact-integer? at) (+ at 1)]
    [else at]))

;; The members of the family that the expander does not make itself.

(define-syntax-rule (%add-entry table entry)
  (let-values ([(key value) entry]) (hash-set table key value)))

(define-syntax %for/sized-vector
  (syntax-rules ()
    [(_ fold #:length size #:fill fill (clause ...) form ... last)
     (let* ([count size] [elements (begin (%expect-natural 'for/vector count) (make-vector count fill))])
       (when (> count 0)
         (fold ([index 0]) (clause ... #:final (>= (+ index 1) count))
           form ...
           (let ([element last])
             (when (< index (vector-length elements)) (vector-set! elements index element))
             (+ index 1))))
       elements)]
    [(_ fold #:length size clauses body ...) (%for/sized-vector fold #:length size #:fill 0 clauses body ...)]))

(define-syntax-rule (for/lists names clauses body ...) (%for/lists for/fold names () clauses body ...))
(define-syntax-rule (for*/lists names clauses body ...) (%for/lists for*/fold names () clauses body ...))

(define-syntax %for/lists
  (syntax-rules ()
    [(_ fold () ([name item] ...) clauses body ...)
     (%for/lists fold (#:result (values name ...)) ([name item] ...) clauses body ...)]
    [(_ fold (#:result result) ([name item] ...) clauses form ... last)
     (fold ([name '()] ... #:result (let ([name (reverse name)] ...) result)) clauses
       form ...
       (let-values ([(item ...) last]) (values (cons item name) ...)))]
    [(_ fold (name more ...) (done ...) clauses body ...) (%for/lists fold (more ...) (done ... [name item]) clauses body ...)]))

(define-syntax-rule (for/foldr accumulators clauses body ...) (%for/foldr for () #f #f #f accumulators clauses body ...))
(define-syntax-rule (for*/foldr accumulators clauses body ...) (%for/foldr for* () #f #f #f accumulators clauses body ...))

;; Gathers the accumulators, and then the options: a list of the result, the form that delays, and the name for what
;; is delayed.
(define-syntax %for/foldr
  (syntax-rules ()
    [(_ family (done ...) result with as ([name initial] more ...) loop ...)
     (%for/foldr family (done ... [name initial]) result with as (more ...) loop ...)]
    [(_ family done #f with as (#:result result more ...) loop ...) (%for/foldr family done (result) with as (more ...) loop ...)]
    [(_ family done result #f as (#:delay more ...) loop ...) (%for/foldr family done result delay as (more ...) loop ...)]
    [(_ family done result with as (#:delay more ...) loop ...) (%for/foldr family done result with as (more ...) loop ...)]
    [(_ family done result with #f (#:delay-as as more ...) loop ...) (%for/foldr family done result with as (#:delay more ...) loop ...)]
    [(_ family done result old as (#:delay-with with more ...) loop ...) (%for/foldr family done result with as (more ...) loop ...)]
    [(_ family ([name initial] ...) #f with as () loop ...)
     (let ([end (λ () (values initial ...))])
       (%fold-right family (end) later (%accumulating (name ...) with as (later)) loop ...))]
    [(_ family ([name initial] ...) (result) with as () loop ...)
     (%accumulating (name ...) with as (%for/foldr family ([name initial] ...) #f with as () loop ...) result)]))

(define-syntax %accumulating
  (syntax-rules ()
    [(_ names #f #f values body) (let-values ([names values]) body)]
    [(_ (name) with #f values body) (let ([name (with values)]) body)]
    [(_ (name ...) with #f values body)
     (let* ([all (with values)])
       (let ([name (with (let-values ([(name ...) (force all)]) name))] ...) body))]
    [(_ names with as values body) (let ([as (with values)]) body)]))

(define-syntax-rule (for/flvector part ...) (%for/packed flvector 0.0 for/vector part ...))
(define-syntax-rule (for*/flvector part ...) (%for/packed flvector 0.0 for*/vector part ...))
(define-syntax-rule (for/fxvector part ...) (%for/packed fxvector 0 for/vector part ...))
(define-syntax-rule (for*/fxvector part ...) (%for/packed fxvector 0 for*/vector part ...))

(define-syntax %for/packed
  (syntax-rules ()
    [(_ make zero gather #:length size (clause ...) body ...)
     (%for/packed make zero gather #:length size #:fill zero (clause ...) body ...)]
    [(_ make zero gather part ...) (apply make (vector->list (gather part ...)))]))
