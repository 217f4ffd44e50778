;; `racket/dict`: one set of functions for hash tables, vectors, lists of pairs and structs with `gen:dict`.

(define (dict? value)
  (or (hash? value) (vector? value) (and (list? value) (andmap pair? value)) (%own-dict? value)))

(define-inline (%own-dict? value) (%by-type (methods %prop:dict value) #t #f))

(define-inline (%dictionary who value)
  (%expect who [value dict?])
  value)

(define-inline (%has-dict-method? entries name)
  (%by-type (methods %prop:dict entries) ((%dict-methods-implements? methods) name) #f))

;; What the method gives is checked, as it is by Racket's contracts on these functions.
(define-syntax-rule (%call-dict-method entries name arguments)
  (let ([result (%run-dict-method entries 'name arguments)]) (%promised name result)))

(define (%run-dict-method entries name arguments)
  (%by-type (methods %prop:dict entries) ((%dict-methods-call methods) name entries arguments) #f))

(define-syntax-rule (%promised name result)
  (case 'name
    [(dict-count) (%expect-result name result natural?)]
    [(dict-empty? dict-has-key?) (%expect-result name result boolean?)]
    [(dict-keys dict-values dict->list dict-map) (%expect-result name result list?)]
    [(dict-set dict-set* dict-remove dict-update dict-clear) (%expect-result name result dict?)]
    [(dict-set! dict-set*! dict-remove! dict-update! dict-clear! dict-for-each) (%expect-result name result void?)]
    [else result]))

(define-syntax-rule (%expect-result who result kind?)
  (if (kind? result) result (%broken-promise 'who 'kind? result)))

(define (%broken-promise who promised result)
  (%raise-formatted #f "~a: broke its own contract\n  promised: ~a\n  produced: ~e" (list who promised result)))

;; Calls a struct's method of that name if it has one. A method that is `primary` has no substitute.
(define-syntax-rule (%dict-method-or (name entries argument ...) otherwise ...)
  (if (%has-dict-method? entries 'name) (%call-dict-method entries name (%given argument ...)) (begin otherwise ...)))

(define-syntax-rule (%primary-dict-method-or (name entries argument ...) otherwise ...)
  (if (%own-dict? entries) (%call-dict-method entries name (%given argument ...)) (begin otherwise ...)))

(define-syntax %given
  (syntax-rules ()
    [(_) '()]
    [(_ first more ...) (if (%absent? first) '() (cons first (%given more ...)))]))

;; A list keeps the pairs that an earlier one with the same key hides.
(define (%dictionary-entries entries)
  (cond
    [(hash? entries) (hash->list entries)]
    [(vector? entries) (build-list (vector-length entries) (λ (index) (cons index (vector-ref entries index))))]
    [(%own-dict? entries)
     (let next ([at (dict-iterate-first entries)])
       (if at
           (cons (cons (dict-iterate-key entries at) (dict-iterate-value entries at)) (next (dict-iterate-next entries at)))
           '()))]
    [else entries]))

;; The pair of a key and its value, or false.
(define (%dictionary-entry entries key)
  (cond
    [(hash? entries) (let ([found (%hash-lookup entries key)]) (and (not (%absent? found)) (cons key found)))]
    [(vector? entries) (and (natural? key) (< key (vector-length entries)) (cons key (vector-ref entries key)))]
    [(%own-dict? entries) (let/ec return (cons key (%call-dict-method entries dict-ref (list key (λ () (return #f))))))]
    [else (assoc key entries)]))

(define (%dictionary-size entries)
  (cond
    [(hash? entries) (hash-count entries)]
    [(vector? entries) (vector-length entries)]
    [else (length (%dictionary-entries entries))]))

(define-inline (%entries-for who entries) (%dictionary-entries (%dictionary who entries)))

(define-inline (dict->list entries) (%dict-method-or (dict->list entries) (%entries-for 'dict->list entries)))
(define-inline (dict-keys entries) (%dict-method-or (dict-keys entries) (map car (%entries-for 'dict-keys entries))))
(define-inline (dict-values entries) (%dict-method-or (dict-values entries) (map cdr (%entries-for 'dict-values entries))))
(define-inline (dict-count entries) (%dict-method-or (dict-count entries) (%dictionary-size (%dictionary 'dict-count entries))))

(define-inline (dict-empty? entries)
  (%dict-method-or (dict-empty? entries) (= (%dictionary-size (%dictionary 'dict-empty? entries)) 0)))

(define-inline (dict-has-key? entries key)
  (%dict-method-or (dict-has-key? entries key) (pair? (%dictionary-entry (%dictionary 'dict-has-key? entries) key))))

(define-inline (dict-map entries f)
  (%expect 'dict-map [f procedure?])
  (%dict-method-or (dict-map entries f) (map (λ (entry) (f (car entry) (cdr entry))) (%entries-for 'dict-map entries))))

(define-inline (dict-for-each entries f)
  (%expect 'dict-for-each [f procedure?])
  (%dict-method-or (dict-for-each entries f)
    (for-each (λ (entry) (f (car entry) (cdr entry))) (%entries-for 'dict-for-each entries))))

(define-inline (in-dict-keys entries)
  (if (hash? entries) (in-hash-keys entries) (in-list (map car (%entries-for 'dict-keys entries)))))

(define-inline (in-dict-values entries)
  (if (hash? entries) (in-hash-values entries) (in-list (map cdr (%entries-for 'dict-values entries)))))

(define-inline (in-dict-pairs entries)
  (if (hash? entries) (in-hash-pairs entries) (in-list (%entries-for 'dict->list entries))))

(define-inline (in-dict entries)
  (if (hash? entries)
      (in-hash entries)
      (let ([all (%entries-for 'in-dict entries)]) (in-parallel (map car all) (map cdr all)))))

;; A position in a vector is an index. In a table or a list it holds the entries from there on.
(struct %dict-position (entries))

(define (%dict-position-at entries) (and (pair? entries) (%dict-position entries)))

(define-inline (dict-iterate-first entries)
  (%primary-dict-method-or (dict-iterate-first entries)
    (if (vector? entries)
        (and (> (vector-length entries) 0) 0)
        (%dict-position-at (%entries-for 'dict-iterate-first entries)))))

(define-inline (dict-iterate-next entries at)
  (%primary-dict-method-or (dict-iterate-next entries at)
    (if (vector? entries)
        (and (< (+ at 1) (vector-length entries)) (+ at 1))
        (%dict-position-at (cdr (%dict-position-entries at))))))

(define-inline (dict-iterate-key entries at)
  (%primary-dict-method-or (dict-iterate-key entries at) (if (vector? entries) at (caar (%dict-position-entries at)))))

(define-inline (dict-iterate-value entries at)
  (%primary-dict-method-or (dict-iterate-value entries at)
    (if (vector? entries) (vector-ref entries at) (cdar (%dict-position-entries at)))))

(define-inline (dict-ref entries key [failure (%absent)])
  (%primary-dict-method-or (dict-ref entries key failure)
    (let ([entry (%dictionary-entry (%dictionary 'dict-ref entries) key)])
      (%require "a key that the dictionary has" (or entry (not (%absent? failure)))
                (if (hash? entries) "hash-ref: no value found for key\n  key: ~e" "dict-ref: no value for key: ~e") key)
      (if entry (cdr entry) (%failure-result failure)))))

(define-inline (%expect-extensible who entries)
  (%expect who [entries "(dict-implements/c dict-set)" (if (list? entries) (dict? entries) (%immutable-hash? entries))]))

(define-inline (dict-set entries key value)
  (%primary-dict-method-or (dict-set entries key value)
    (%expect-extensible 'dict-set entries)
    (if (hash? entries) (hash-set entries key value) (%with-association entries key value))))

(define (%with-association entries key value)
  (cond
    [(null? entries) (list (cons key value))]
    [(equal? (caar entries) key) (cons (cons key value) (cdr entries))]
    [else (cons (car entries) (%with-association (cdr entries) key value))]))

(define-inline (dict-remove entries key)
  (%primary-dict-method-or (dict-remove entries key)
    (%expect-extensible 'dict-remove entries)
    (if (hash? entries) (hash-remove entries key) (remf (λ (entry) (equal? (car entry) key)) entries))))

(define-inline (dict-update entries key update [failure (%absent)])
  (%dict-method-or (dict-update entries key update failure) (dict-set entries key (update (dict-ref entries key failure)))))

(define-inline (%expect-changeable who entries)
  (%expect who [entries "(dict-implements/c dict-set!)"
                        (or (%mutable-hash? entries) (%mutable-vector? entries) (%own-dict? entries))]))

(define-inline (dict-set! entries key value)
  (%expect-changeable 'dict-set! entries)
  (%primary-dict-method-or (dict-set! entries key value)
    (if (hash? entries) (hash-set! entries key value) (vector-set! entries key value))))

(define-inline (dict-remove! entries key)
  (%primary-dict-method-or (dict-remove! entries key)
    (%expect 'dict-remove! [entries "(dict-implements/c dict-remove!)" (%mutable-hash? entries)])
    (hash-remove! entries key)))

(define-inline (dict-update! entries key update [failure (%absent)])
  (%dict-method-or (dict-update! entries key update failure)
    (dict-set! entries key (update (dict-ref entries key failure)))))

(define-inline (dict-ref! entries key failure)
  (%expect-changeable 'dict-ref! entries)
  (%dict-method-or (dict-ref! entries key failure)
    (dict-ref entries key (λ () (let ([value (%failure-result failure)]) (dict-set! entries key value) value)))))

(define-inline (dict-set* entries . more)
  (if (%has-dict-method? entries 'dict-set*)
      (%call-dict-method entries dict-set* more)
      (for/fold ([entries entries]) ([entry (%paired-off 'dict-set* more)]) (dict-set entries (car entry) (cdr entry)))))

(define-inline (dict-set*! entries . more)
  (if (%has-dict-method? entries 'dict-set*!)
      (%call-dict-method entries dict-set*! more)
      (for ([entry (%paired-off 'dict-set*! more)]) (dict-set! entries (car entry) (cdr entry)))))

(define-inline (%paired-off who items)
  (let loop ([items items])
    (cond [(pair? items) (%expect-value who items) (cons (cons (car items) (cadr items)) (loop (cddr items)))] [else '()])))

(define-inline (dict-clear entries)
  (%dict-method-or (dict-clear entries) (foldl (λ (key entries) (dict-remove entries key)) entries (dict-keys entries))))

(define-inline (dict-clear! entries)
  (%dict-method-or (dict-clear! entries) (for-each (λ (key) (dict-remove! entries key)) (dict-keys entries))))

(define-inline (dict-copy entries)
  (%primary-dict-method-or (dict-copy entries)
    (cond [(hash? entries) (hash-copy entries)] [(vector? entries) (vector-copy entries)] [else (%dictionary 'dict-copy entries)])))

(define-inline (dict-mutable? entries)
  (or (%mutable-hash? (%dictionary 'dict-mutable? entries)) (%mutable-vector? entries) (%has-dict-method? entries 'dict-set!)))

(define-inline (dict-can-functional-set? entries)
  (or (%immutable-hash? (%dictionary 'dict-can-functional-set? entries)) (list? entries) (%has-dict-method? entries 'dict-set)))

(define-inline (dict-can-remove-keys? entries)
  (or (hash? (%dictionary 'dict-can-remove-keys? entries)) (list? entries)
      (%has-dict-method? entries 'dict-remove) (%has-dict-method? entries 'dict-remove!)))
