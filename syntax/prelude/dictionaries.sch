;; `racket/dict`: one set of functions for hash tables, vectors and lists of pairs.

(define (dict? value)
  (or (hash? value) (vector? value) (and (list? value) (andmap pair? value))))

(define-inline (%dictionary who value)
  (%expect who [value dict?])
  value)

;; A list keeps the pairs that an earlier one with the same key hides.
(define (%dictionary-entries entries)
  (cond
    [(hash? entries) (hash->list entries)]
    [(vector? entries) (build-list (vector-length entries) (λ (index) (cons index (vector-ref entries index))))]
    [else entries]))

;; The pair of a key and its value, or false.
(define (%dictionary-entry entries key)
  (cond
    [(hash? entries) (let ([found (%hash-lookup entries key)]) (and (not (%absent? found)) (cons key found)))]
    [(vector? entries) (and (natural? key) (< key (vector-length entries)) (cons key (vector-ref entries key)))]
    [else (assoc key entries)]))

(define-inline (dict->list entries) (%dictionary-entries (%dictionary 'dict->list entries)))
(define-inline (dict-keys entries) (map car (%dictionary-entries (%dictionary 'dict-keys entries))))
(define-inline (dict-values entries) (map cdr (%dictionary-entries (%dictionary 'dict-values entries))))
(define-inline (dict-count entries) (length (%dictionary-entries (%dictionary 'dict-count entries))))
(define-inline (dict-empty? entries) (null? (%dictionary-entries (%dictionary 'dict-empty? entries))))
(define-inline (dict-has-key? entries key) (pair? (%dictionary-entry (%dictionary 'dict-has-key? entries) key)))

(define-inline (dict-map entries f)
  (%expect 'dict-map [f procedure?])
  (map (λ (entry) (f (car entry) (cdr entry))) (%dictionary-entries (%dictionary 'dict-map entries))))

(define-inline (dict-for-each entries f)
  (%expect 'dict-for-each [f procedure?])
  (for-each (λ (entry) (f (car entry) (cdr entry))) (%dictionary-entries (%dictionary 'dict-for-each entries))))

(define-inline (in-dict-keys entries) (in-list (dict-keys entries)))
(define-inline (in-dict-values entries) (in-list (dict-values entries)))
(define-inline (in-dict-pairs entries) (in-list (dict->list entries)))
(define-inline (in-dict entries) (in-parallel (dict-keys entries) (dict-values entries)))

(define-inline (dict-ref entries key [failure (%absent)])
  (let ([entry (%dictionary-entry (%dictionary 'dict-ref entries) key)])
    (%require "a key that the dictionary has" (or entry (not (%absent? failure)))
              (if (hash? entries) "hash-ref: no value found for key\n  key: ~e" "dict-ref: no value for key: ~e") key)
    (if entry (cdr entry) (%failure-result failure))))

(define-inline (%expect-extensible who entries)
  (%expect who [entries "(dict-implements/c dict-set)" (if (list? entries) (dict? entries) (%immutable-hash? entries))]))

(define-inline (dict-set entries key value)
  (%expect-extensible 'dict-set entries)
  (if (hash? entries) (hash-set entries key value) (%with-association entries key value)))

(define (%with-association entries key value)
  (cond
    [(null? entries) (list (cons key value))]
    [(equal? (caar entries) key) (cons (cons key value) (cdr entries))]
    [else (cons (car entries) (%with-association (cdr entries) key value))]))

(define-inline (dict-remove entries key)
  (%expect-extensible 'dict-remove entries)
  (if (hash? entries) (hash-remove entries key) (remf (λ (entry) (equal? (car entry) key)) entries)))

(define-inline (dict-update entries key update [failure (%absent)])
  (dict-set entries key (update (dict-ref entries key failure))))

(define-inline (%expect-changeable who entries)
  (%expect who [entries "(dict-implements/c dict-set!)" (or (%mutable-hash? entries) (%mutable-vector? entries))]))

(define-inline (dict-set! entries key value)
  (%expect-changeable 'dict-set! entries)
  (if (hash? entries) (hash-set! entries key value) (vector-set! entries key value)))

(define-inline (dict-remove! entries key)
  (%expect 'dict-remove! [entries "(dict-implements/c dict-remove!)" (%mutable-hash? entries)])
  (hash-remove! entries key))

(define-inline (dict-update! entries key update [failure (%absent)])
  (dict-set! entries key (update (dict-ref entries key failure))))

(define-inline (dict-ref! entries key failure)
  (%expect-changeable 'dict-ref! entries)
  (dict-ref entries key (λ () (let ([value (%failure-result failure)]) (dict-set! entries key value) value))))
