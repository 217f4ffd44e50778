;; The library's properties and generic interfaces, and `racket/struct`.
;;
;; A guard here is copied into the struct's module. What it gives tests its arguments, since a client can call that with
;; anything, and so the struct's own procedures get only what the library would pass them.

(define-inline (%expect-procedure who value count)
  (%assert "a procedure of the right arity" (and (procedure? value) (procedure-arity-includes? value count))
           (%wrong-argument who (format "(procedure-arity-includes/c ~a)" count) value (%place))))

(define-syntax-rule (%only-at-run-time what)
  (%if-compile-time (%unsupported what) (void)))

;; Printing

(define prop:custom-write (%library-property 'custom-write %custom-write-guard))
(define prop:custom-print-quotable (%library-property 'custom-print-quotable %quotable-guard))
(define-syntax-rule (gen:custom-write) (%generic-interface ([write-proc %print-in-mode]) [prop:custom-write write-proc]))

(define (%print-in-mode value port mode)
  (case mode [(#f) (display value port)] [(#t) (write value port)] [else (print value port mode)]))

(define-inline (%custom-write-guard write-proc name instance? read-field)
  (%only-at-run-time "`prop:custom-write` in compile-time code")
  (%expect-procedure 'guard-for-prop:custom-write write-proc 3)
  (λ (self port mode)
    (when (and (instance? self) (output-port? port))
      (write-proc self port (if (memq mode '(#f 0 1)) mode #t)))))

(define-inline (%quotable-guard quotable name instance? read-field)
  (%expect 'guard-for-prop:custom-print-quotable
           [quotable "(or/c 'self 'never 'always 'maybe)" (memq quotable '(self never always maybe))])
  quotable)

(define (custom-write? value)
  (let ([descriptor (%descriptor-of value)])
    (and (%by-type (ask #:foreign value) (ask) (and descriptor (%struct-type-writer descriptor))) #t)))

(define-inline (make-constructor-style-printer name-of parts-of)
  (%expect 'make-constructor-style-printer [name-of procedure?] [parts-of procedure?])
  (λ (self port mode)
    (let ([name (name-of self)] [parts (parts-of self)])
      (display (cond [(not (eq? mode 0)) "#<"] [%is-pretty? %call-opener] [else "("]) port)
      (if (symbol? name) (write name port) (display name port))
      (unless (eq? mode 0) (display ":" port))
      (for ([part parts])
        (display " " port)
        (%print-in-mode part port mode))
      (display (if (eq? mode 0) ")" ">") port))))

;; Comparing

(struct %own-comparison (same? hash secondary-hash))
(define prop:equal+hash (%library-property 'equal+hash %equal+hash-guard))

(define-syntax-rule (gen:equal+hash)
  (%generic-interface ([equal-proc %equal-proc] [hash-proc %hash-proc] [hash2-proc %hash-proc])
                      [prop:equal+hash (list equal-proc hash-proc hash2-proc)]))

(define (%equal-proc a b same?) (equal? a b))
(define (%hash-proc value hash) (equal-hash-code value))

(define-inline (%equal+hash-guard procedures name instance? read-field)
  (%only-at-run-time "`prop:equal+hash` in compile-time code")
  (%expect 'guard-for-prop:equal+hash
           [procedures "(list/c procedure? procedure? procedure?)" (and (list? procedures) (= (length procedures) 3))])
  (let ([same? (car procedures)] [hash (cadr procedures)] [secondary (caddr procedures)])
    (%expect-procedure 'guard-for-prop:equal+hash same? 3)
    (%expect-procedure 'guard-for-prop:equal+hash hash 2)
    (%own-comparison (λ (a b met)
                       ;; A client may pass a comparison of its own for the parts.
                       (and (instance? a) (instance? b)
                            (same? a b (if (procedure? met) met (λ (x y) (%equal-meeting? x y met))))))
                     (λ (self fuel) (if (instance? self) (hash self (λ (part) (%hash-code-within part fuel))) 0))
                     ;; Only a client calls this one.
                     (λ (self) (when (instance? self) (secondary self (λ (part) (equal-hash-code part))))))))

;; Naming and applying

(define prop:object-name (%library-property 'object-name %object-name-guard))
(define prop:procedure (%library-property 'procedure %procedure-guard))

(define-inline (%object-name-guard source name instance? read-field)
  (%only-at-run-time "`prop:object-name` in compile-time code")
  (unless (exact-nonnegative-integer? source) (%expect-procedure 'guard-for-prop:object-name source 1))
  (λ (self) (and (instance? self) (if (exact-nonnegative-integer? source) (read-field self source) (source self)))))

(define-inline (%procedure-guard source name instance? read-field)
  (%expect 'make-struct-type
           [source "(or/c procedure? exact-nonnegative-integer?)" (or (exact-nonnegative-integer? source) (procedure? source))])
  (λ (self)
    (cond
      [(not (instance? self)) self]
      [(and (%may-be-chaperone? self) (let ([other (%client-choice)]) (and (procedure? other) other)))]
      [(exact-nonnegative-integer? source)
       (let ([target (read-field self source)])
         (if (procedure? target) (%as-procedure target) (case-lambda)))]
      [else (%with-self name source self (%method-with-self source self))])))

;; For a method whose parameters are not in sight.
(define (%method-with-self method self)
  (unless (null? (cdr (%procedure-keywords method)))
    (%beyond-limit "keywords in a computed `prop:procedure`" #f))
  (case (procedure-arity-mask method)
    [(2) (λ () (method self))]
    [(4) (λ (a) (method self a))]
    [(8) (λ (a b) (method self a b))]
    [(16) (λ (a b c) (method self a b c))]
    [else (λ arguments (apply method self arguments))]))

(define-inline (procedure-struct-type? type)
  (%expect 'procedure-struct-type? [type struct-type?])
  (and (%struct-type-applier type) #t))

;; Sequences and streams

(define prop:sequence (%library-property 'sequence %sequence-guard))

(define-inline (%sequence-guard sequence-of name instance? read-field)
  (%expect-procedure 'guard-for-prop:sequence sequence-of 1)
  (λ (self)
    (if (instance? self)
        (let ([items (sequence-of self)])
          (%require "sequence?" (sequence? items)
                    "procedure (value of prop:sequence) produced a non-sequence: ~e" items)
          (%start items))
        (%stream-cursor '()))))

(struct %stream-methods (empty? first rest))
(define prop:stream (%library-property 'stream %stream-guard))

(define-syntax-rule (gen:stream)
  (%generic-interface ([stream-empty? stream-empty?] [stream-first stream-first] [stream-rest stream-rest])
            [prop:stream (vector stream-empty? stream-first stream-rest)]))

(define-inline (%stream-guard methods name instance? read-field)
  (%expect 'guard-for-prop:stream
           [methods "(vector/c procedure? procedure? procedure?)" (and (vector? methods) (= (vector-length methods) 3))])
  (let ([empty? (vector-ref methods 0)] [first (vector-ref methods 1)] [rest (vector-ref methods 2)])
    (%stream-methods (λ (self) (or (not (instance? self)) (empty? self)))
                     (λ (self) (if (and (instance? self) (not (empty? self))) (first self) (%empty-instance self)))
                     (λ (self)
                       (let ([others (if (and (instance? self) (not (empty? self))) (rest self) (%empty-instance self))])
                         (%assert "stream?" (stream? others) (%not-a-stream others))
                         others)))))

(define (%empty-instance items)
  (%wrong-argument 'stream-first "(and/c stream? (not/c stream-empty?))" items #f))

;; Dictionaries

;; `(implements? name)` and `(call name self argument ...)` take the name of a method.
(struct %dict-methods (implements? call))
(define %prop:dict (%library-property 'dict %dict-guard))

(define-syntax-rule (%interface-by-name property method ...)
  (%generic-interface ([method method] ...) [property (λ (name) (case name [(method) method] ... [else #f]))]))

(define-syntax-rule (gen:dict)
  (%interface-by-name %prop:dict dict-ref dict-set! dict-set dict-remove! dict-remove dict-count dict-iterate-first
                      dict-iterate-next dict-iterate-key dict-iterate-value dict-has-key? dict-ref! dict-set*! dict-set*
                      dict-update! dict-update dict-map dict-for-each dict-keys dict-values dict->list dict-empty?
                      dict-copy dict-clear dict-clear!))

(define-inline (%dict-guard method-named name instance? read-field)
  (%dict-methods (λ (name) (and (method-named name) #t))
                 (λ (name self arguments) (and (instance? self) (%call-own-method (method-named name) name self arguments)))))

(define (%call-own-method method name self arguments)
  (if method (apply method self arguments) (raise-support-error name self)))
