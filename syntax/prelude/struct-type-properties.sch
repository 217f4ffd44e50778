;; Properties as values: making them, attaching them to a descriptor, and finding them there.

;; `role` is false, or the name of a property of the library. The guard of one of those is false or takes the value,
;; the type's name, its predicate, and a function that reads a field by its index. A client can call what that guard
;; gives with any arguments.
(struct %struct-type-property (name guard supers role))

(define-alias struct-type-property? %struct-type-property?)
(define-syntax-rule (%library-property name guard) (%struct-type-property name guard '() name))

(define-inline (%new-property name guard supers)
  (%expect 'make-struct-type-property
           [name symbol?]
           [guard "(or/c (procedure-arity-includes/c 2) #f 'can-impersonate)"
                  (or (not guard) (eq? guard 'can-impersonate) (and (procedure? guard) (procedure-arity-includes? guard 2)))])
  (%struct-type-property name guard supers #f))

(define-inline (%guarded-value guard value summary)
  (if (procedure? guard) (guard value summary) value))

(define-inline (make-struct-type-property name [guard #f] [supers '()] [can-impersonate? #f] [accessor-name #f] [contract #f] [realm #f])
  (%expect 'make-struct-type-property
           [supers "(listof (cons/c struct-type-property? (procedure-arity-includes/c 1)))"
                   (and (list? supers) (andmap %is-super-property? supers))])
  (let ([property (%new-property name guard supers)])
    (values property
            (λ (value) (pair? (%any-entry value property)))
            (λ (value [failure (%absent)])
              (let ([entry (%any-entry value property)])
                (%assert "a value that has the property" (or (pair? entry) (not (%absent? failure)))
                         (%wrong-argument (or accessor-name (format "~a-accessor" name)) (or contract (format "~a?" name))
                                          value (%place)))
                (if (pair? entry) (car entry) (%failure-result failure)))))))

(define (%is-super-property? super)
  (and (pair? super) (%struct-type-property? (car super)) (procedure? (cdr super))))

(define-syntax-rule (%property-accessor property who expected)
  (case-lambda
    [(value) (%by-type (found property value) found (%assert expected #f (%wrong-argument 'who 'expected value (%place))))]
    [(value failure) (%by-type (found property value) found (%failure-result failure))]))

;; These give false, or what follows the property in its entry.
(define (%entry-in descriptor property)
  (let ([entry (assq property (%struct-type-entries descriptor))])
    (and entry (cdr entry))))

(define (%described-entry value property)
  (let ([descriptor (%descriptor-of value)])
    (and descriptor (%entry-in descriptor property))))

(define (%entry-of-type-or-instance value property)
  (if (%struct-type? value) (%entry-in value property) (%described-entry value property)))

(define (%instance-entry value property)
  (%by-type (ask #:foreign value) (ask property) (%described-entry value property)))

(define (%any-entry value property)
  (if (%struct-type? value) (%entry-in value property) (%instance-entry value property)))

(define-inline (%expect-properties entries)
  (for-each (λ (entry) (%expect 'make-struct-type [(car entry) struct-type-property?])) entries))

(define-inline (%attach-properties! descriptor entries instance? read-field summarise)
  (%expect-properties entries)
  (%attach-entries! descriptor entries instance? read-field summarise))

(define (%attach-entries! descriptor entries instance? read-field summarise)
  (define given '())
  (define (attach! property value)
    (let ([guard (%struct-type-property-guard property)] [earlier (assq property given)])
      (when (and earlier (not (eq? (cdr earlier) value)))
        (%raise-formatted #f "make-struct-type: duplicate property binding\n  property: ~e" (list property)))
      (set! given (cons (cons property value) given))
      (let ([value (cond
                     [(not (procedure? guard)) value]
                     [(%struct-type-property-role property) (guard value (%struct-type-name descriptor) instance? read-field)]
                     [else (guard value (summarise))])])
        (add! (list property value))
        (case (%struct-type-property-role property)
          [(custom-write) (set-%struct-type-writer! descriptor value)]
          [(custom-print-quotable) (set-%struct-type-quotable! descriptor value)]
          [(equal+hash) (set-%struct-type-comparison! descriptor value)]
          [(procedure) (set-%struct-type-applier! descriptor value)])
        (for-each (λ (super) (attach! (car super) ((cdr super) value))) (%struct-type-property-supers property)))))
  (define (add! entry)
    (set-%struct-type-entries! descriptor (cons entry (%struct-type-entries descriptor))))
  (for-each (λ (entry) (if (pair? (cdr entry)) (attach! (car entry) (cadr entry)) (add! entry))) entries))

(define prop:authentic (%library-property 'authentic #f))
(define prop:sealed (%library-property 'sealed #f))
