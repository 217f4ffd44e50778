;; Struct types as values. `syntax/src/expand/structs` tells which types have a descriptor.

;; The runtime reads the first seven fields, as `scalars/src/descriptor.rs` lists them. `entries` has `(property value)`
;; for each property, or `(property)` for a method that is left out. The type's own fields are those from `start` to
;; `end` in the instance's hidden vector. Only a computed type has those, and `fixed`, the list of its immutable ones.
;; `(make descriptor more name argument ...)` makes an instance of a subtype; in a sealed type it is no procedure.
(struct %struct-type (name transparent? key [writer #:mutable] [quotable #:mutable] [comparison #:mutable] [applier #:mutable] parent [entries #:mutable] arity start end fixed [make #:mutable]))

(define-alias struct-type? %struct-type?)

(define-inline (%static-descriptor name transparent? key arity [writer #f] [quotable #f] [comparison #f] [applier #f])
  (%struct-type name transparent? key writer quotable comparison applier #f '() arity 2 2 #f #f))

(define-inline (%new-descriptor name transparent? parent arity count [fixed #f] [key #f])
  (if parent
      (%struct-type name transparent? key (%struct-type-writer parent) (%struct-type-quotable parent)
                    (%struct-type-comparison parent) (%struct-type-applier parent) parent (%struct-type-entries parent)
                    arity (%struct-type-end parent) (+ (%struct-type-end parent) count) fixed #f)
      (%struct-type name transparent? key #f #f #f #f #f '() arity 2 (+ 2 count) fixed #f)))

(define-inline (%as-struct-type descriptor make entries)
  (unless (%struct-type-make descriptor)
    (set-%struct-type-entries! descriptor (append (%struct-type-entries descriptor) entries)))
  (set-%struct-type-make! descriptor (or make 'sealed))
  descriptor)

(define-inline (%hashing-cells descriptor)
  (and (%struct-type-comparison descriptor) (vector 0 '())))

(define (%descriptor-of value) (%by-type (descriptor #:descriptor value) descriptor #f))
(define (%more-of value) (%by-type (more #:more value) more #f))

(define (%instance-of? value descriptor)
  (let search ([own (%descriptor-of value)])
    (and own (or (eq? own descriptor) (search (%struct-type-parent own))))))

(define (%of-another-type who descriptor value)
  (%wrong-argument who (format "~a?" (%struct-type-name descriptor)) value #f))

;; An instance of the declared type may come from another run of its form. The operator refuses all other values.
(define-syntax-rule (%expect-own-instance who descriptor declared? own? value)
  (%assert "an instance from the same run of the `struct` form" (or (not (declared? value)) (own? value))
           (%of-another-type who descriptor value)))

(define (%no-such-field name index)
  (%raise-formatted #f "~a: no such field, or it cannot be changed\n  index: ~e" (list name index)))

;; Inspectors. The program's own is the only one that is ever current, so it sees a type whose inspector is below it.

(struct %inspector (superior))

(define-alias inspector? %inspector?)
(define %first-inspector (%inspector #f))
(define (current-inspector) %first-inspector)

(define-inline (make-inspector [superior (current-inspector)])
  (%expect 'make-inspector [superior inspector?])
  (%inspector superior))

(define-inline (make-sibling-inspector [sibling (current-inspector)])
  (%expect 'make-sibling-inspector [sibling inspector?])
  (%inspector (%inspector-superior sibling)))

(define-inline (inspector-superior? superior inspector)
  (%expect 'inspector-superior? [superior inspector?] [inspector inspector?])
  (%is-above? superior inspector))

(define (%is-above? superior inspector)
  (let ([above (%inspector-superior inspector)])
    (and above (or (eq? above superior) (%is-above? superior above)))))

;; Types that are computed

(define-inline (%computed-descriptor name parent given automatic value entries inspector fixed guard sealed?)
  (%expect 'make-struct-type
           [name symbol?] [parent "(or/c struct-type? #f)" (or (not parent) (%struct-type? parent))]
           [given exact-nonnegative-integer?] [automatic exact-nonnegative-integer?]
           [inspector "(or/c inspector? #f 'prefab)" (or (not inspector) (inspector? inspector))]
           [fixed "(listof exact-nonnegative-integer?)" (and (list? fixed) (andmap (λ (at) (and (natural? at) (< at given))) fixed))]
           [guard "(or/c procedure? #f)" (or (not guard) (procedure? guard))])
  (%expect-properties entries)
  (%new-computed-descriptor name parent given automatic value entries inspector fixed guard sealed?))

(define (%new-computed-descriptor name parent given automatic value entries inspector fixed guard sealed?)
  (when (> (+ given automatic) 32768)
    (%raise-formatted #f "make-struct-type: too many fields for struct-type\n  maximum total field count: 32768" '()))
  (when (and parent (not (procedure? (%struct-type-make parent))))
    (%raise-formatted #f "make-struct-type: cannot make a subtype of a sealed type\n  type name: ~a" (list name)))
  (let* ([inherited (if parent (%struct-type-arity parent) 0)]
         [transparent? (and (or (not inspector) (%is-above? (current-inspector) inspector))
                            (or (not parent) (%struct-type-transparent? parent)))]
         [descriptor (%new-descriptor name transparent? parent (+ inherited given) (+ given automatic) fixed)])
    (%give-maker! descriptor (make-list automatic value) guard)
    (%attach-entries! descriptor entries (λ (value) (%instance-of? value descriptor)) (%accessor-by-index descriptor)
                      (λ () (list name given automatic (%accessor-by-index descriptor) (%mutator-by-index descriptor) fixed
                                  (and parent (%struct-type-transparent? parent) parent)
                                  (and parent (not (%struct-type-transparent? parent))))))
    (when (or sealed? (ormap (λ (entry) (eq? (%struct-type-property-role (car entry)) 'sealed)) entries))
      (let ([make (%struct-type-make descriptor)])
        (set-%struct-type-make! descriptor (box make))))
    descriptor))

;; `more` is a list of the fields that subtypes add, until it reaches a type that is not computed.
(define (%give-maker! descriptor automatic guard)
  (let* ([parent (%struct-type-parent descriptor)]
         [inherited (if parent (%struct-type-arity parent) 0)]
         [make (and parent (%struct-type-make parent))])
    (set-%struct-type-make!
     descriptor
     (λ (actual more name . arguments)
       (let* ([checked (if guard (%receive results (apply guard (append arguments (list name))) results) arguments)])
         (unless (= (length checked) (length arguments))
           (%raise-formatted #f "calling guard procedure: result arity mismatch;\n expected number of values not received\n  expected: ~a\n  received: ~a"
                             (list (length arguments) (length checked))))
         (let* ([fields (append (list-tail checked inherited) automatic more)]
                [more (if (and parent (%is-computed? parent)) fields (list->vector (list* 0 '() fields)))])
           (if make (apply make actual more name (take checked inherited)) (%root-instance actual more))))))))

(define (%is-computed? descriptor) (list? (%struct-type-fixed descriptor)))

(define-syntax-rule (%with-arity count make (parameter ...) ...)
  (cond
    [(= count (length '(parameter ...))) (let ([constructor (λ (parameter ...) (make (list parameter ...)))]) constructor)] ...
    [else (let ([constructor (λ arguments (make arguments))]) constructor)]))

(define (%constructor-of descriptor)
  (let* ([name (%struct-type-name descriptor)]
         [count (%struct-type-arity descriptor)]
         [maker (%struct-type-make descriptor)]
         [make (λ (arguments)
                 (unless (= (length arguments) count)
                   (%raise-with exn:fail:contract:arity
                                (format "make-~a: arity mismatch;\n the expected number of arguments does not match the given number\n  expected: ~a\n  given: ~a"
                                        name count (length arguments))
                                #f))
                 (apply (if (box? maker) (unbox maker) maker) descriptor '() name arguments))])
    (%with-arity count make () (a) (a b) (a b c) (a b c d) (a b c d e) (a b c d e f) (a b c d e f g) (a b c d e f g h))))

(define-inline %computed-field
  (case-lambda
    [(who descriptor value index) (%added-field (%more-for who descriptor value) (+ (%struct-type-start descriptor) index))]
    [(who descriptor value index new) (%set-added-field! (%more-for who descriptor value) (+ (%struct-type-start descriptor) index) new)]))

(define-inline (%more-for who descriptor value)
  (%assert "an instance of the struct type" (%instance-of? value descriptor) (%of-another-type who descriptor value))
  (%more-of value))

(define (%added-field more index) (vector-ref more index))
(define (%set-added-field! more index new) (vector-set! more index new))

(define-inline (%expect-own-field who descriptor index)
  (%expect who [index exact-nonnegative-integer?])
  (let ([count (- (%struct-type-end descriptor) (%struct-type-start descriptor))])
    (%require "the index of a field" (< index count)
              "~a: index too large\n  index: ~a\n  maximum allowed index: ~a" who index (- count 1))))

(define-inline (%accessor-by-index descriptor)
  (let ([who (format "~a-ref" (%struct-type-name descriptor))])
    (λ (value index)
      (%expect-own-field who descriptor index)
      (%computed-field who descriptor value index))))

(define-inline (%mutator-by-index descriptor)
  (let ([who (format "~a-set!" (%struct-type-name descriptor))])
    (λ (value index new)
      (%expect-own-field who descriptor index)
      (%require "a mutable field" (not (memv index (%struct-type-fixed descriptor)))
                "~a: cannot modify value of immutable field in structure\n  structure: ~e\n  field index: ~a" who value index)
      (%computed-field who descriptor value index new))))

(define-inline (make-struct-type name parent given automatic [value #f] [properties '()] [inspector (current-inspector)]
                                 [applier #f] [fixed '()] [guard #f] [constructor-name #f])
  (%expect 'make-struct-type [properties "(listof (cons/c struct-type-property? any/c))"
                                         (and (list? properties) (andmap pair? properties))])
  (when (eq? inspector 'prefab) (%beyond-limit "a prefab type from `make-struct-type`" (%place)))
  (let* ([entries (map (λ (pair) (list (car pair) (cdr pair)))
                       (if applier (cons (cons prop:procedure applier) properties) properties))]
         [descriptor (%computed-descriptor name parent given automatic value entries inspector fixed guard #f)])
    (values descriptor (%constructor-of descriptor) (λ (value) (%instance-of? value descriptor))
            (%accessor-by-index descriptor) (%mutator-by-index descriptor))))

(define-inline (make-struct-field-accessor read index [name #f] [contract #f] [realm #f])
  (%expect 'make-struct-field-accessor [read procedure?] [index exact-nonnegative-integer?])
  (λ (value) (read value index)))

(define-inline (make-struct-field-mutator write index [name #f] [contract #f] [realm #f])
  (%expect 'make-struct-field-mutator [write procedure?] [index exact-nonnegative-integer?])
  (λ (value new) (write value index new)))

(define-syntax-rule (struct/derived original part ...) (struct part ...))
(define-syntax-rule (define-struct/derived original part ...) (define-struct part ...))
