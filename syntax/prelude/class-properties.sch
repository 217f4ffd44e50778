;; Objects with struct properties: `interface*`, the library's interfaces that are made with it, and `inspect`.
;;
;; Such an object belongs to a subtype of `%object`. An interface's `refine` is false, or takes a class's `subtype` so
;; far and a name, and gives one with more properties. Only these forms mention struct types as values, so other programs
;; with classes do not pay for them.

(define-syntax %properties-of
  (syntax-rules ()
    [(_ place) #f]
    [(_ place [property value] ...) (%with-properties place (list (cons property value) ...))]))

(define (%with-properties place properties)
  (for ([pair (in-list properties)] #:unless (struct-type-property? (car pair)))
    (%object-error place 'interface "property expression result is not a property" "result" (%shown (car pair))))
  (λ (subtype name)
    (let-values ([(type make instance? read write) (make-struct-type name (if subtype (car subtype) struct:%object) 0 0 #f properties)])
      (cons type make))))

(define-syntax-rule (%refined subtype name type ...)
  (let* ([latest subtype] [latest (let ([refine (%interface-refine type)]) (if refine (refine latest name) latest))] ...)
    latest))

;; The `refine` of an interface that has its `own`, and extends these.
(define-syntax-rule (%refinement own type ...)
  (and (or own (%interface-refine type) ...)
       (λ (subtype name)
         (let ([inherited (%refined subtype name type ...)])
           (if own (own inherited name) inherited)))))

(define writable<%>
  (interface* ()
              ([prop:custom-write (λ (object port mode) (if mode (send object custom-write port) (send object custom-display port)))])
    custom-write custom-display))

(define printable<%>
  (interface* ()
              ([prop:custom-write (λ (object port mode)
                                    (case mode
                                      [(#t) (send object custom-write port)]
                                      [(#f) (send object custom-display port)]
                                      [else (send object custom-print port mode)]))])
    custom-write custom-display custom-print))

(define equal<%>
  (interface* ()
              ([prop:equal+hash (list (λ (object other same?) (send object equal-to? other same?))
                                      (λ (object hash) (send object equal-hash-code-of hash))
                                      (λ (object hash) (send object equal-secondary-hash-code-of hash)))])
    equal-to? equal-hash-code-of equal-secondary-hash-code-of))

;; Transparent classes. The `reveals` of a class's interface pairs the index of each transparent layer with a function
;; that lists its fields.

(define (%is-transparent? place inspector)
  (unless (or (not inspector) (inspector? inspector))
    (%object-error place 'class* "class `inspect' result is not an inspector or #f" "result" (%shown inspector)))
  (or (not inspector) (inspector-superior? (current-inspector) inspector)))

(define (%reveals-of object) (%interface-reveals (%face-interface (%object-face object))))

;; The fields of an object, with `hidden` for each run of those that cannot be seen.
(define (%revealed-fields object hidden)
  (let ([reveals (%reveals-of object)])
    (for/fold ([fields '()] [was-hidden? #f] #:result (reverse fields))
              ([layer (in-vector (%object-layers object))] [index (in-naturals)])
      (let ([reveal (assv index reveals)])
        (if reveal
            (values (append (reverse ((cdr reveal) layer)) fields) #f)
            (values (if was-hidden? fields (cons hidden fields)) #t))))))

(define (%shows-all? object)
  (= (length (%reveals-of object)) (vector-length (%object-layers object))))

(define-inline (object->vector object [hidden '...])
  (%expect 'object->vector [object object?])
  (%object-vector object hidden))

;; Here `object%` counts as a class whose fields are hidden.
(define (%object-vector object hidden)
  (let ([fields (%revealed-fields object hidden)])
    (list->vector (cons (string->symbol (%object-label object))
                        (if (and (pair? fields) (not (assv 0 (%reveals-of object)))) fields (cons hidden fields))))))

(define (%transparent-subtype name)
  (define (same? object other recur)
    (and (eq? (object-interface object) (object-interface other))
         (%shows-all? object)
         (recur (%revealed-fields object #f) (%revealed-fields other #f))))
  (define (hash object recur)
    (if (%shows-all? object) (recur (%revealed-fields object #f)) (object=-hash-code object)))
  ((%with-properties #f (list (cons prop:custom-write %write-object)
                              (cons prop:custom-print-quotable 'never)
                              (cons prop:equal+hash (list same? hash hash))))
   #f name))

(define (%write-object object port mode)
  (let ([hidden (box #f)])
    (fprintf port (if (eq? mode 0) "(~a" "#(struct:~a") (%object-label object))
    (for ([field (in-list (%revealed-fields object hidden))])
      (if (eq? field hidden)
          (display " ..." port)
          (fprintf port (cond [(eq? mode 0) " ~v"] [mode " ~s"] [else " ~a"]) field)))
    (display ")" port)))
