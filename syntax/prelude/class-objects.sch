;; What objects, classes and interfaces are, and what a program can ask of them. See `docs/classes.md`.
;;
;; A client of open verification can make and read all of these structs, which covers all that it could do with
;; classes of its own. So they hold only what is public, and what reads them is `%library-code`: its checks can fail
;; only on such a forgery.

;; `extends?` takes the identity of an interface. `methods` maps each key to what a subclass may do with the method.
;; `demands` is true for the interface of a class, and otherwise lists those of the classes that an implementation must
;; descend from. `protect` is false unless it has contracts: see `%protected`. `refine` and `reveals` are for
;; `class-properties.sch`.
(struct %interface (name identity extends? methods fields demands protect refine reveals label) #:labelled)

;; A class as seen from outside one of its instances. Its records hold procedures that take the object first. That of
;; a field reads it, or with one more argument writes it.
(struct %face (interface methods fields))

;; The rest is for subclasses and for `new`:
;; - `inherits`, `supers` and `inherited-fields` are what `inherit`, `super` and `inherit-field` reach. They differ
;;   from the records of the face under a contract.
;; - `states` has, for each method that is not plain, what `%state-after` gives. `accepts` has each initialisation argument.
;; - `(link overrides)` takes the methods that subclasses have replaced, and gives a `build`.
;; - `(build layers class)` fills a new object's vector, and `(initialise object arguments count)` runs the bodies.
;; - `(name-arguments positional arguments)` adds a list of arguments to a record of them.
;; - `subtype` is false, or the struct type of the instances and its constructor, if they have properties.
(struct %class %face (inherits supers inherited-fields states accepts abstract depth link build initialise name-arguments subtype object-label label) #:labelled)

;; `layers` has a struct of a private type for each class below `object%`, with that class's fields. An object under a
;; contract is a copy with another face.
(struct %object (face layers label) #:labelled)

(struct exn:fail:object exn:fail () #:transparent)
(define-alias make-exn:fail:object exn:fail:object)

(define-inline (object? value) (%object? value))
;; Only the contract inside an `instanceof/c` ever sees a face that is no class.
(define-inline (class? value) (%face? value))
(define-inline (interface? value) (%interface? value))

(define object%
  (let* ([identity (%new-identity)]
         [interface (%interface 'object% identity (λ (other) (eq? other identity)) (hash) '() #t #f #f '() 'interface:object%)]
         [methods (%empty-record method)]
         [fields (%empty-record field)]
         [build (λ (layers class) (void))])
    (%class interface methods fields methods methods fields (%empty-record state) (%empty-record init) '() 0
            (λ (overrides) build)
            build
            (λ (object arguments count) (unless (eq? count 0) (%unused-arguments object arguments)))
            (λ (positional arguments) #f)
            #f "object" 'class:object%)))

(define %no-overrides (%empty-record override))
(define %no-arguments (%empty-record init))

;; Errors

;; `details` alternates labels and texts. A detail without a text is left out.
(define (%object-error place who message . details)
  (let loop ([text (format "~a: ~a" who message)] [details details])
    (cond
      [(null? details) (%raise-with exn:fail:object text place)]
      [(cadr details) (loop (format "~a\n  ~a: ~a" text (car details) (cadr details)) (cddr details))]
      [else (loop text (cddr details))])))

;; A key is a symbol, or for a local member name a list that starts with one.
(define (%key-name key) (if (pair? key) (car key) key))

(define (%class-name class) (%interface-name (%face-interface class)))
(define (%class-name-of object) (%class-name (%object-face object)))
(define (%shown value) (format "~e" value))

(define (%no-method place who value key)
  (if (%object? value)
      (%object-error place who "no such method" "method name" (%key-name key) "class name" (%class-name-of value))
      (%object-error place who "target is not an object" "target" (%shown value) "method name" (%key-name key))))

(define (%no-field place who value key)
  (if (%object? value)
      (%object-error place who "given object does not have the requested field"
                     "field name" (%key-name key) "object" (%shown value))
      (%wrong-argument who 'object? value place)))

(define (%uninitialised place name is-assignment?)
  (%raise-with exn:fail:contract:variable
               (if is-assignment?
                   (format "~a: assignment disallowed;\n cannot assign field before initialization" name)
                   (format "~a: undefined;\n cannot use field before initialization" name))
               place))

(define (%unused-arguments object arguments)
  (let ([lines (for*/list ([key (in-list (%record-keys init arguments))]
                           [value (in-list (%entry->list (%record-lookup init arguments key)))])
                 (format "\n   [~a ~e]" (%key-name key) value))])
    (%object-error #f 'instantiate (%concatenate (cons "unused initialization arguments\n  unused arguments:" lines))
                   "instantiated class name" (%class-name-of object))))

(define (%entry->list entry)
  (if (pair? entry) (cons (car entry) (%entry->list (cdr entry))) '()))

;; Questions

(define-syntax-rule (%extends? own other)
  (%library-code (and ((%interface-extends? own) (%interface-identity other)) #t)))

(define-syntax-rule (%interface-of type)
  (if (%face? type) (%library-code (%face-interface type)) type))

(define-inline (%expect-type who type)
  (%expect who [type "(or/c class? interface?)" (or (%face? type) (%interface? type))]))

(define-syntax-rule (%is-a? value type)
  (and (%object? value) (%extends? (%face-interface (%object-face value)) (%interface-of type))))

(define-inline (is-a? value type)
  (%expect-type 'is-a? type)
  (%is-a? value type))

(define-inline (subclass? value type)
  (%expect 'subclass? [type class?])
  (and (%face? value) (%extends? (%face-interface value) (%face-interface type))))

(define-inline (implementation? value type)
  (%expect 'implementation? [type interface?])
  (and (%face? value) (%extends? (%face-interface value) type)))

(define-inline (interface-extension? value type)
  (%expect 'interface-extension? [type interface?])
  (and (%interface? value) (%extends? value type)))

(define-inline (class->interface type)
  (%expect 'class->interface [type class?])
  (%library-code (%face-interface type)))

(define-inline (object-interface object)
  (%expect 'object-interface [object object?])
  (%library-code (%face-interface (%object-face object))))

(define-inline (method-in-interface? name type)
  (%expect 'method-in-interface? [name symbol?] [type interface?])
  (%library-code (hash-has-key? (%interface-methods type) name)))

(define-inline (interface->method-names type)
  (%expect 'interface->method-names [type interface?])
  (%library-code (filter symbol? (hash-keys (%interface-methods type)))))

(define-inline (field-names object)
  (%expect 'field-names [object object?])
  (%library-code (filter symbol? (%interface-fields (object-interface object)))))

(define-inline (object-method-arity-includes? object name count)
  (%expect 'object-method-arity-includes? [object object?] [name symbol?] [count exact-nonnegative-integer?])
  (%library-code (let ([method (%method-by-name object name)])
                   (and method (procedure-arity-includes? method (+ count 1))))))

(define-inline (object=? first second)
  (%expect 'object=? [first object?] [second object?])
  (eq? (%object-layers first) (%object-layers second)))

(define-inline (object-or-false=? first second)
  (%expect 'object-or-false=?
           [first "(or/c object? #f)" (or (not first) (object? first))]
           [second "(or/c object? #f)" (or (not second) (object? second))])
  (if (and first second) (object=? first second) (eq? first second)))

(define-inline (object=-hash-code object)
  (%expect 'object=-hash-code [object object?])
  (eq-hash-code (%object-layers object)))

;; Members whose names are computed

(define (%method-by-name object name)
  (let ([methods (%face-methods (%object-face object))])
    (%record-lookup method methods name)))

(define (%field-by-name object name)
  (let ([fields (%face-fields (%object-face object))])
    (%record-lookup field fields name)))

(define-inline (dynamic-send object name . arguments)
  (%expect 'dynamic-send [object object?] [name symbol?])
  (let ([method (%method-by-name object name)])
    (%assert "an object with this method" method (%no-method (%place) 'dynamic-send object name))
    (apply method object arguments)))

(define-inline (%access-by-name who name object)
  (%expect who [name symbol?] [object object?])
  (let ([access (%field-by-name object name)])
    (%assert "an object with this field" access (%no-field (%place) who object name))
    access))

(define-inline (dynamic-get-field name object)
  (let ([access (%access-by-name 'dynamic-get-field name object)])
    (%library-code (access object))))

(define-inline (dynamic-set-field! name object value)
  (let ([access (%access-by-name 'dynamic-set-field! name object)])
    (%library-code (access object value))))
