;; Looking inside any transparent instance, and making prefab ones.

;; The name and the fields of a transparent instance, or false.
(define (%visible-parts value)
  (let ([declared (%by-type (parts #:fields value) parts #f)] [descriptor (%descriptor-of value)])
    (if descriptor
        (and (%struct-type-transparent? descriptor)
             (cons (%struct-type-name descriptor)
                   (append (if declared (cdr declared) '())
                           (let ([more (%more-of value)]) (if more (cddr (vector->list more)) '())))))
        declared)))

(define (struct? value) (and (%visible-parts value) #t))

(define (struct->vector value [opaque '...])
  (let ([parts (or (%visible-parts value) (list (%kind-name value) opaque))])
    (list->vector (cons (string->symbol (format "struct:~a" (car parts))) (cdr parts)))))

(define (%kind-name value)
  (cond
    [(%descriptor-of value) => %struct-type-name]
    [(procedure? value) 'procedure]
    [else (or (object-name value) 'simple)]))

(define-inline (struct->list value #:on-opaque [on-opaque 'error])
  (%expect 'struct->list [on-opaque "(or/c 'error 'return-false 'skip)" (memq on-opaque '(error return-false skip))])
  (let ([parts (%visible-parts value)])
    (%require "a transparent struct" (or parts (not (eq? on-opaque 'error)))
              "struct->list: expected argument of type <non-opaque struct>; given: ~e" value)
    (cond [parts (cdr parts)] [(eq? on-opaque 'skip) '()] [else #f])))

;; Prefab types

(define (prefab-struct-key value)
  (%by-type (ask #:foreign value)
            (ask)
            (let ([descriptor (%descriptor-of value)]) (and descriptor (%struct-type-key descriptor)))))

(define (%prefab-parts value)
  (let ([key (prefab-struct-key value)] [parts (%visible-parts value)])
    (and key (pair? parts) (cons key (cdr parts)))))

(define-inline (make-prefab-struct key . fields)
  (%expect 'make-prefab-struct [key "prefab-key?" (or (symbol? key) (and (pair? key) (list? key) (symbol? (car key))))])
  (%prefab-of (cons key fields)))

;; The types that no `struct` declares, by name and number of fields.
(define %undeclared-prefabs (make-hash))

;; Takes the key and the fields.
(define (%prefab-of parts)
  (let* ([count (length (cdr parts))]
         [key (%shortest-key (car parts))]
         [declared (findf (λ (entry) (and (equal? (car entry) key) (= (cadr entry) count))) (%prefab-types))])
    (cond
      [declared (apply (caddr declared) (cdr parts))]
      [(symbol? key)
       (%root-instance (hash-ref! %undeclared-prefabs (cons key count) (λ () (%new-descriptor key #t #f count count '() key)))
                       (list->vector (list* 0 '() (cdr parts))))]
      [else (%beyond-limit "a prefab type with a parent or mutable fields that no `struct` declares" #f)])))

(define (%shortest-key key)
  (cond
    [(symbol? key) key]
    [(null? (cdr key)) (car key)]
    [(number? (cadr key)) (%shortest-key (cons (car key) (cddr key)))]
    [else key]))
