;; `racket/contract/combinator`: contracts with projections of the program's own, and blame objects.

;; `delegate` is the wrapper that blames and monitors: see `core/src/contract/custom.rs`. `swaps?` counts from that
;; wrapper's parties, and `swapped?` from the monitor's. `lines` are the context added so far, the innermost first.
(struct %blame (delegate swaps? swapped? lines))

(define-syntax-rule (%projecting name first-order (claim ...) (value blame) body)
  (%custom claim ... name first-order (%delegate (λ (given) given))
           (case-lambda [(swaps? lines contract item) item] [(swaps? lines text) #f] [() #f])
           (λ (value delegate swapped?) (let ([blame (%blame delegate #f swapped? '())]) body))))

(define-inline (%projected blame value projection late-neg val-first)
  (cond [late-neg ((late-neg blame) value (%client-choice))]
        [val-first (((val-first blame) value) (%client-choice))]
        [else ((projection blame) value)]))

;; `finish` is a macro that takes the value and what the projection made of it.
(define-syntax-rule (%own-contract who (claim ...) finish name first-order projection late-neg val-first list?)
  (let ([test (or first-order (λ (value) #t))])
    (%expect-takes who test 1)
    (let-syntax ([made (syntax-rules ()
                         [(_ more (... ...))
                          (%projecting name test (claim ... more (... ...)) (value blame)
                                       (cond [(or projection late-neg val-first)
                                              (finish value (%projected blame value projection late-neg val-first))]
                                             [(test value) (finish value value)]
                                             [else (raise-blame-error blame value '(expected: "~s" given: "~e") name value)]))])])
      (if list? (made #:list-contract? #t) (made)))))

(define-syntax-rule (%never-called function ...) (begin (%give-to-client function) ...))

(define-syntax-rule (%any-result value result) result)
(define-syntax-rule (%no-result value result) (begin result #t))
(define-syntax-rule (%chaperone-result value result)
  (let ([made result])
    (unless (or (eq? made value) (chaperone-of? made value))
      (error 'make-chaperone-contract "expected a chaperone of ~v, got ~v" value made))
    made))

(define-inline (make-contract #:name [name 'anonymous-contract] #:first-order [first-order #f]
                              #:projection [projection #f] #:late-neg-projection [late-neg #f]
                              #:val-first-projection [val-first #f] #:stronger [stronger #f] #:equivalent [equivalent #f]
                              #:generate [generate #f] #:exercise [exercise #f] #:list-contract? [list? #f])
  (%never-called stronger equivalent generate exercise)
  (%own-contract 'make-contract () %any-result name first-order projection late-neg val-first list?))

(define-inline (make-chaperone-contract #:name [name 'anonymous-chaperone-contract] #:first-order [first-order #f]
                                        #:projection [projection #f] #:late-neg-projection [late-neg #f]
                                        #:val-first-projection [val-first #f] #:stronger [stronger #f]
                                        #:equivalent [equivalent #f] #:generate [generate #f] #:exercise [exercise #f]
                                        #:list-contract? [list? #f])
  (%never-called stronger equivalent generate exercise)
  (%own-contract 'make-chaperone-contract (#:chaperone-contract? #t) %chaperone-result
                 name first-order projection late-neg val-first list?))

(define-inline (make-flat-contract #:name [name 'anonymous-flat-contract] #:first-order [first-order #f]
                                   #:projection [projection #f] #:late-neg-projection [late-neg #f]
                                   #:val-first-projection [val-first #f] #:stronger [stronger #f]
                                   #:equivalent [equivalent #f] #:generate [generate #f] #:exercise [exercise #f]
                                   #:list-contract? [list? #f])
  (%never-called stronger equivalent generate exercise)
  (if (or projection late-neg val-first list?)
      (%own-contract 'make-flat-contract (#:flat-contract? #t #:chaperone-contract? #t) %no-result
                     name first-order projection late-neg val-first list?)
      (flat-named-contract name (or first-order any/c))))

(define-inline (flat-contract-with-explanation explain #:name [name (object-name explain)])
  (%expect-takes 'flat-contract-with-explanation explain 1)
  (%projecting name (λ (value) (eq? (explain value) #t)) (#:flat-contract? #t #:chaperone-contract? #t) (value blame)
               (let ([answer (explain value)])
                 (cond [(procedure? answer) (answer blame) #t] [else answer]))))

;; Structs that are contracts. The value of such a property makes the contract that an instance stands for.

(struct %contract-property (kind make))

(define prop:contract (%library-property 'contract %contract-guard))
(define prop:chaperone-contract (%library-property 'chaperone-contract %contract-guard))
(define prop:flat-contract (%library-property 'flat-contract %contract-guard))

(define-inline (%contract-guard property name instance? read-field)
  (%expect 'prop:contract [property "contract-property?" (%contract-property? property)])
  (λ (self) (if (instance? self) ((%contract-property-make property) self) self)))

(define-syntax-rule (%property-builder kind make default-name)
  (λ (#:name [name #f] #:first-order [first-order #f] #:projection [projection #f] #:late-neg-projection [late-neg #f]
      #:val-first-projection [val-first #f] #:stronger [stronger #f] #:equivalent [equivalent #f]
      #:generate [generate #f] #:exercise [exercise #f] #:list-contract? [list? #f])
    (%contract-property kind
                        (λ (self)
                          (make #:name (if name (name self) default-name)
                                #:stronger (and stronger (λ (ignored other) (stronger self other)))
                                #:equivalent (and equivalent (λ (ignored other) (equivalent self other)))
                                #:generate (and generate (λ () (generate self)))
                                #:exercise (and exercise (λ () (exercise self)))
                                #:first-order (and first-order (first-order self))
                                #:projection (and projection (projection self))
                                #:late-neg-projection (and late-neg (late-neg self))
                                #:val-first-projection (and val-first (val-first self))
                                #:list-contract? (and list? (list? self)))))))

(define-inline build-contract-property (%property-builder 'any make-contract 'anonymous-contract))
(define-inline build-chaperone-contract-property
  (%property-builder 'chaperone make-chaperone-contract 'anonymous-chaperone-contract))
(define-inline build-flat-contract-property (%property-builder 'flat make-flat-contract 'anonymous-flat-contract))

(define-syntax-rule (%property-of-kind? value kind)
  (and (%contract-property? value) (eq? (%contract-property-kind value) kind)))
(define-inline (contract-property? value) (%property-of-kind? value 'any))
(define-inline (chaperone-contract-property? value) (%property-of-kind? value 'chaperone))
(define-inline (flat-contract-property? value) (%property-of-kind? value 'flat))

(define-inline (contract-custom-write-property-proc contract port mode)
  (fprintf port "#<~acontract: ~s>"
           (cond [(flat-contract? contract) "flat-"] [(chaperone-contract? contract) "chaperone-"] [else ""])
           (contract-name contract)))

;; Projections of other contracts

(define-inline (%monitor-for blame contract value)
  (%expect 'contract-projection [blame blame?])
  ((%blame-delegate blame) (%blame-swaps? blame) (%blame-lines blame) contract value))

(define-inline (contract-projection contract)
  (%expect 'contract-projection [contract contract?])
  (λ (blame) (λ (value) (%monitor-for blame contract value))))

(define-inline (contract-late-neg-projection contract)
  (%expect 'contract-late-neg-projection [contract contract?])
  (λ (blame) (λ (value user) (%monitor-for blame contract value))))

(define-inline (contract-val-first-projection contract)
  (%expect 'contract-val-first-projection [contract contract?])
  (λ (blame) (λ (value) (λ (user) (%monitor-for blame contract value)))))

(define-alias get/build-late-neg-projection contract-late-neg-projection)
(define-alias get/build-val-first-projection contract-val-first-projection)

(define-inline (coerce-contract who value) (%expect who [value contract?]) value)
(define-inline (coerce-chaperone-contract who value) (%expect who [value chaperone-contract?]) value)
(define-inline (coerce-flat-contract who value) (%expect who [value flat-contract?]) value)
(define-inline (coerce-contracts who given) (map (λ (value) (coerce-contract who value)) given))
(define-inline (coerce-chaperone-contracts who given) (map (λ (value) (coerce-chaperone-contract who value)) given))
(define-inline (coerce-flat-contracts who given) (map (λ (value) (coerce-flat-contract who value)) given))
(define-inline (coerce-contract/f value) (and (contract? value) (or value not)))

(define (build-compound-type-name . parts)
  (map (λ (part) (if (and (contract? part) (or (procedure? part) (not (flat-contract? part)))) (contract-name part) part))
       parts))

;; scvc has no profiler that would read the mark, and builds no projection ahead of its use.
(define-syntax-rule (with-contract-continuation-mark payload first more ...) (let () payload first more ...))
(define-syntax-rule (contract-pos/neg-doubling first second) (values #t first second))
(define (contract-first-order-okay-to-give-up?) #f)
(define-syntax-rule (contract-first-order-try-less-hard body) body)

;; Blame objects. Each has both its parties from the start.

(define-inline (blame? value) (%blame? value))
(define-inline (blame-missing-party? blame) (%expect 'blame-missing-party? [blame blame?]) (and (%client-choice) #t))
(define-inline (blame-add-missing-party blame party) blame)
(define-inline (blame-swapped? blame) (%expect 'blame-swapped? [blame blame?]) (%blame-swapped? blame))
(define-inline (blame-original? blame) (not (blame-swapped? blame)))

(define-inline (blame-swap blame)
  (%expect 'blame-swap [blame blame?])
  (%blame (%blame-delegate blame) (not (%blame-swaps? blame)) (not (%blame-swapped? blame)) (%blame-lines blame)))

(define-inline (blame-add-context blame line #:swap? [swap? #f] #:important [important #f])
  (%expect 'blame-add-context [blame blame?] [line "(or/c string? #f)" (or (not line) (string? line))])
  (let ([blame (if (and line swap?) (blame-swap blame) blame)])
    (if line (struct-copy %blame blame [lines (cons (string->immutable-string line) (%blame-lines blame))]) blame)))

(define-inline (blame-positive blame) (%blame-word 'blame-positive blame 0 1))
(define-inline (blame-negative blame) (%blame-word 'blame-negative blame 1 0))
(define-inline (blame-value blame) (%blame-word 'blame-value blame 2 2))
(define-inline (blame-contract blame) (%expect 'blame-contract [blame blame?]) (%blame-item blame 3))
(define-inline (blame-context blame) (%expect 'blame-context [blame blame?]) (%blame-way blame))

(define-inline (%blame-word who blame index swapped-index)
  (%expect who [blame blame?])
  (%blame-name blame index swapped-index))

(define (%blame-item blame index) (list-ref ((%blame-delegate blame)) index))
(define (%blame-way blame) (append (%blame-lines blame) (list-tail ((%blame-delegate blame)) 4)))
(define (%blame-name blame index swapped-index)
  (or (%client-choice) (string->symbol (%blame-item blame (if (%blame-swaps? blame) swapped-index index)))))

(define-inline (raise-blame-error blame value template #:missing-party [party #f] . arguments)
  (%expect 'raise-blame-error [blame blame?] [template "(or/c string? list?)" (or (string? template) (list? template))])
  ((%blame-delegate blame) (%blame-swaps? blame) (%blame-lines blame)
                           (%blame-text (%blame-swapped? blame) template arguments)))

;; What follows the first words of the message: fields, if its first line has a colon, or else a sentence.
(define (%blame-text swapped? template arguments)
  (let ([text (%format 'raise-blame-error (if (string? template) template (%blame-template swapped? template)) arguments)])
    (string-append (if (regexp-match? #rx"^[^\n]*:" text) "\n  " ";\n ") text)))

(define (%blame-template swapped? pieces)
  (define (spelled piece)
    (case piece
      [(expected expected:) (if swapped? "expected" "promised")]
      [(given given:) (if swapped? "given" "produced")]
      [(received:) (if swapped? "received" "supplied")]
      [else piece]))
  (for/fold ([text ""]) ([piece (in-list pieces)])
    (let ([is-field? (memq piece '(expected: given: received:))] [word (spelled piece)])
      (string-append text
                     (cond [(string=? text "") ""]
                           [is-field? "\n  "]
                           [(or (string-suffix? text " ") (regexp-match? #rx"^[\n ]" word)) ""]
                           [else " "])
                     word
                     (if is-field? ":" "")))))
