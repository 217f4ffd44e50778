;; Mutable data under a contract. Unlike the program's own code, the operations here see through no
;; proxy.

;; Stands for `target`, which is never a proxy itself. `guards` is a chain or false. `fields` pairs the
;; indices of a struct's immutable fields with what contracts have made of them.
(struct proxy (target guards fields))

(define (bare value)
  (if (proxy? value) (proxy-target value) value))

(define (guards-of value)
  (and (proxy? value) (proxy-guards value)))

(define (fields-of value)
  (if (proxy? value) (proxy-fields value) '()))

(define (guard-data key code made supplier user value)
  (proxy (bare value) (add-guard key code made supplier user (guards-of value)) (fields-of value)))

(define (replace-field value index old new)
  (define (others fields)
    (cond [(null? fields) '()]
          [(eq? (car (car fields)) index) (cdr fields)]
          [else (cons (car fields) (others (cdr fields)))]))
  (if (eq? old new)
      value
      (proxy (bare value) (guards-of value) (cons (cons index new) (others (fields-of value))))))

;; An element leaves through the oldest guard first, and enters through the newest. `key` is an
;; index, or for a table the symbol `key` or `value`.
(define (outgoing value key element)
  (let pass ([top (guards-of value)])
    (if top ((guard-code top) top #f key (pass (guard-below top))) element)))

(define (incoming value key element)
  (let pass ([top (guards-of value)] [element element])
    (if top (pass (guard-below top) ((guard-code top) top #t key element)) element)))

(define (outgoing-field value index element)
  (let ([replaced (assq index (fields-of value))])
    (if replaced (cdr replaced) (outgoing value index element))))

;; What an operation refuses must reach it unchecked, so that its own error comes first.
(define (into-vector value index element)
  (if (and (vector? (bare value)) (fixnum? index) (< -1 index (vector-length (bare value))))
      (incoming value index element)
      element))

(define (into-box value element)
  (if (box? (bare value)) (incoming value 0 element) element))

(define (into-table value role element)
  (if (hash? (bare value)) (incoming value role element) element))

(define (out-of-table value found)
  (if (%absent? found) found (outgoing value 'value found)))

(define (outgoing-keys value keys)
  (map-changes (lambda (key) (outgoing value 'key key)) keys))

(define (outgoing-entries value entries)
  (map-entries (lambda (role element) (outgoing value role element)) entries))

(define (map-entries change entries)
  (map-changes (lambda (entry)
                 (let* ([key (change 'key (car entry))]
                        [element (change 'value (cdr entry))])
                   (if (and (eq? key (car entry)) (eq? element (cdr entry))) entry (cons key element))))
               entries))

(define (is-immutable? container)
  (let ([target (bare container)])
    (not (or (%mutable-vector? target) (%mutable-box? target) (%mutable-hash? target)))))

(define (vector-of-length? value size)
  (and (vector? (bare value)) (eq? (vector-length (bare value)) size)))

;; Whether `(passes? key element)` holds of each element of a vector, a box or a table.
(define (every-element? passes? container)
  (define target (bare container))
  (define (passes-out? key element)
    (passes? key (outgoing container key element)))
  (cond [(vector? target)
         (let next ([index 0])
           (or (eq? index (vector-length target))
               (and (passes-out? index (vector-ref target index)) (next (+ index 1)))))]
        [(box? target) (passes-out? 0 (unbox target))]
        [else
         (let next ([entries (hash->list target)])
           (or (null? entries)
               (and (passes-out? 'key (car (car entries)))
                    (passes-out? 'value (cdr (car entries)))
                    (next (cdr entries)))))]))

;; An immutable container with `(change key element)` for each element; itself if none changes.
(define (map-elements change container)
  (cond [(vector? container)
         (let next ([index 0] [changed? #f] [elements '()])
           (cond [(< index (vector-length container))
                  (let* ([old (vector-ref container index)]
                         [new (change index old)])
                    (next (+ index 1) (or changed? (not (eq? old new))) (cons new elements)))]
                 [changed? (%list->immutable-vector (reverse elements))]
                 [else container]))]
        [(box? container)
         (let ([new (change 0 (unbox container))])
           (if (eq? new (unbox container)) container (box-immutable new)))]
        [else
         (let* ([old (hash->list container)]
                [new (map-entries change old)])
           (if (eq? old new) container (table-like container new)))]))

(define (table-like model entries)
  (let next ([table (%empty-immutable-like model)] [entries entries])
    (if (null? entries)
        table
        (next (hash-set table (car (car entries)) (cdr (car entries))) (cdr entries)))))
