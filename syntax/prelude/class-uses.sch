;; Making objects, calling their methods, and reaching their fields.

;; `(%keyed (macro part ...) name more ...)` is `(macro part ... key more ...)`, with the key of a member's name.
(define-syntax (%keyed form)
  (syntax-case form ()
    [(_ (macro part ...) name . more) (quasisyntax/loc form (macro part ... #,(%member-key #'macro #'name) . more))]))

(define-syntax (define-local-member-name form)
  (syntax-case form ()
    [(_ name ...)
     (with-syntax ([(key ...) (map (λ (name) (%local-member-key form name)) (syntax->list #'(name ...)))])
       #'(begin (define-syntax name (%extension 'member 'key #f)) ...))]))

;; Making objects. The entry of an argument is false, or a pair of its first value and the entry of the others.

(define-syntax-rule (new class [name value] ...) (instantiate class () [name value] ...))

(define-syntax instantiate
  (syntax-rules ()
    [(_ class (positional ...) [name value] ...)
     (let ([type class]) (%with-arguments (%instantiate type) (list positional ...) [name value] ...))]))

(define-inline (make-object type . positional)
  (%instantiate type positional))

(define-syntax-rule (%instantiate type positional named ...)
  (let ([place (%place)])
    (%assert "class?" (%class? type) (%wrong-argument 'instantiate 'class? type place))
    (%library-code
     (let* ([layers (make-vector (%class-depth type) #f)]
            [face (%face (%face-interface type) (%face-methods type) (%face-fields type))]
            [label (%class-object-label type)]
            [object (if (%class-subtype type) ((cdr (%class-subtype type)) face layers label) (%object face layers label))])
       (unless (null? (%class-abstract type)) (%refuse-abstract place type))
       ((%class-build type) layers type)
       (%initialise place type object %no-arguments 0 positional named ...)
       object))))

;; Evaluates the arguments, and gives the macro a variable for the list, and each key with the variables of its values.
(define-syntax (%with-arguments form)
  (syntax-case form ()
    [(_ (macro part ...) positional [name value] ...)
     (let* ([names (syntax->list #'(name ...))]
            [keyed (map (λ (name) (cons (%member-key 'instantiate name) (%fresh-name name))) names)])
       (with-syntax ([(held ...) (map cdr keyed)]
                     [(named ...) (map (λ (same) (cons (caar same) (map cdr same))) (group-by car keyed))])
         (syntax/loc form (let ([given positional] [held value] ...) (macro part ... given named ...)))))]))

;; Adds the arguments to the `count` that are `left`, and runs the body of the class.
(define-syntax-rule (%initialise place type object left count positional [key value ...] ...)
  (let* ([named (%record-with init left [key (list* value ... (%record-ref init left key))] ...)]
         [total (+ count (%count-of value ... ...))]
         [initialise (%class-initialise type)])
    (if (pair? positional)
        (let ([all ((%class-name-arguments type) positional named)])
          (unless all (%too-many-arguments place type positional))
          (initialise object all (+ total (length positional))))
        (initialise object named total))))

(define-syntax (%count-of form)
  (datum->syntax #'here (- (length (syntax->list form)) 1)))

(define (%refuse-abstract place type)
  (%object-error place 'instantiate
                 (format "cannot instantiate class with abstract methods\n  class: ~e\n  abstract methods:\n   ~a"
                         type (string-join (map (λ (key) (~a (%key-name key))) (%class-abstract type))))))

(define (%too-many-arguments place type positional)
  (%object-error place 'instantiate "too many initialization arguments"
                 "arguments" (string-join (map %shown positional)) "class name" (%class-name type)))

;; Methods

;; The entry of a member in one of the records of an object's face, or false.
(define-syntax-rule (%member-of space select value key)
  (and (%object? value) (%library-code (%record-ref space (select (%object-face value)) key))))

(define-syntax-rule (%method-of who object key)
  (let ([method (%member-of method %face-methods object key)])
    (%assert "an object with this method" method (%no-method (%place) 'who object 'key))
    method))

;; A call whose arguments may end in a dot and a list.
(define-syntax %call-method
  (syntax-rules ()
    [(_ method (first ...) argument ...) (method first ... argument ...)]
    [(_ method (first ...) argument ... . rest) (apply method first ... argument ... rest)]))

(define-syntax-rule (send target name . arguments)
  (let ([object target])
    (%call-method (%keyed (%method-of send object) name) (object) . arguments)))

(define-syntax-rule (send/apply target name first more ...)
  (let ([object target])
    (apply (%keyed (%method-of send/apply object) name) object first more ...)))

(define-syntax-rule (send/keyword-apply target name keywords keyword-values first more ...)
  (let ([object target])
    (keyword-apply (%keyed (%method-of send/keyword-apply object) name) keywords keyword-values object first more ...)))

(define-syntax (send* form)
  (syntax-case form ()
    [(_ target first more ...)
     #`(let ([object target]) #,@(stx-map (λ (call) (quasisyntax/loc call (send object . #,call))) #'(first more ...)))]))

(define-syntax (send+ form)
  (syntax-case form ()
    [(_ target call ...)
     (for/fold ([object #'(let ([object target]) object)]) ([call (in-list (syntax->list #'(call ...)))])
       (quasisyntax/loc call (send #,object . #,call)))]))

(define-syntax (with-method form)
  (syntax-case form ()
    [(_ ([local (target name)] ...) first more ...)
     (with-syntax ([(object ...) (generate-temporaries #'(local ...))] [(method ...) (generate-temporaries #'(local ...))])
       #'(let* ((~@ [object target] [method (%keyed (%method-of with-method object) name)]) ...)
           (let-syntax ([local (syntax-rules () [(_ . arguments) (%call-method method (object) . arguments)])] ...)
             first more ...)))]))

;; `select` takes an object of the type, and gives the method.
(struct %generic (key type select))
(define-inline (generic? value) (%generic? value))

(define-syntax-rule (generic type name)
  (let ([owner type]) (%keyed (%generic-of owner) name)))

(define-syntax-rule (%generic-of owner key)
  (%new-generic owner 'key (λ (object) (%member-of method %face-methods object key))))

(define-inline (make-generic type name)
  (%expect 'make-generic [name symbol?])
  (%new-generic type name (λ (object) (%method-by-name object name))))

(define-inline (%new-generic type key select)
  (%expect-type 'make-generic type)
  (%expect-method (%place) (%interface-of type) key)
  (%generic key type select))

(define (%expect-method place type key)
  (unless (hash-has-key? (%interface-methods type) key)
    (%object-error place 'make-generic "no such method" "method name" (%key-name key))))

(define-syntax-rule (send-generic target chosen . arguments)
  (let ([object target])
    (%call-method (%generic-method chosen object) (object) . arguments)))

(define-inline (%generic-method chosen object)
  (%expect 'send-generic [chosen generic?])
  (let* ([type (%generic-type chosen)]
         [method (%library-code (and (%is-a? object type) ((%generic-select chosen) object)))])
    (%assert "an instance of the generic's class" method (%wrong-target (%place) chosen object))
    method))

(define (%wrong-target place chosen object)
  (%object-error place (format "generic:~a" (%key-name (%generic-key chosen)))
                 (format "target is not an instance of the generic's ~a" (if (class? (%generic-type chosen)) 'class 'interface))
                 "target" (%shown object)))

;; Fields

(define-syntax-rule (%access-field who object key value ...)
  (let ([access (%member-of field %face-fields object key)])
    (%assert "an object with this field" access (%no-field (%place) 'who object 'key))
    (%library-code (%one-value (access object value ...)))))

(define-syntax-rule (%one-value expression) (let ([value expression]) value))

(define-syntax-rule (get-field name target)
  (let ([object target]) (%keyed (%access-field get-field object) name)))

(define-syntax-rule (set-field! name target expression)
  (let ([object target] [value expression])
    (%keyed (%access-field set-field! object) name value)
    (void)))

(define-syntax-rule (field-bound? name target)
  (let ([object target])
    (%expect 'field-bound? [object object?])
    (and (%keyed (%member-of field %face-fields object) name) #t)))

(define-syntax-rule (class-field-accessor type name)
  (let ([owner type]) (%keyed (%field-procedure class-field-accessor owner) name)))

(define-syntax-rule (class-field-mutator type name)
  (let ([owner type]) (%keyed (%field-procedure class-field-mutator owner) name value)))

(define-syntax-rule (%field-procedure who owner key value ...)
  (begin
    (%expect 'who [owner class?])
    (let ([access (%library-code (%record-ref field (%face-fields owner) key))])
      (unless access
        (%object-error (%place) 'who "no such field" "field-name" (%key-name 'key) "class name" (%class-name owner)))
      (λ (object value ...)
        (%expect 'who [object "an instance of the class" (%is-a? object owner)])
        (%library-code (%one-value (access object value ...)))))))
