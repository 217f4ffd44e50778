;; Data under a contract. Unlike the program's own code, the operations here see through no proxy.

;; Stands for `target`, which is never a proxy itself. `guard` is the newest guard, or false. `fields` pairs the
;; indices of some immutable fields of a struct with what contracts have made of them. `below` is the value that
;; `contract` was applied to, if the program asks for that.
(struct proxy (target guard fields contract below))

(define (bare value)
  (if (proxy? value) (proxy-target value) value))

(define (fields-of value)
  (if (proxy? value) (proxy-fields value) '()))

;; A pure guard watches only mutable fields, so the others are as they were, whichever guards have merged.
(define (guard-data key code made supplier user value)
  (let ([guarded (add-guard key code made supplier user value)])
    (if (and key (pair? (fields-of value)))
        (proxy (bare value) (proxy-guard guarded) (fields-of value) made #f)
        guarded)))

(define (with-fields value fields made below)
  (proxy (bare value)
         (newest-guard value)
         (append fields (filter (lambda (field) (not (assq (car field) fields))) (fields-of value)))
         made
         below))

;; An element leaves through the oldest guard first, and enters through the newest. A cell is an index, or for a
;; table the symbol `key` or `value`.
(define (read-through top cell key element) ((guard-code top) top #f cell key element))
(define (write-through top cell key element) ((guard-code top) top #t cell key element))

(define (outgoing value index element)
  (cond [(assq index (fields-of value)) => cdr]
        [(newest-guard value) => (lambda (top) (read-through top index index (outgoing (guard-below top) index element)))]
        [else element]))

(define (incoming value cell element)
  (let ([top (newest-guard value)])
    (if top
        (incoming (guard-below top) cell (write-through top cell (if (eq? cell 'key) '() cell) element))
        element)))

;; What an operation refuses must reach it unchecked, so that its own error comes first.
(define (into-vector value index element)
  (if (and (%mutable-vector? (bare value)) (fixnum? index) (< -1 index (vector-length (bare value))))
      (incoming value index element)
      element))

(define (into-box value element)
  (if (box? (bare value)) (incoming value 0 element) element))

(define (into-keys value key)
  (if (hash? (bare value)) (incoming value 'key key) key))

(define (table-guard value)
  (and (hash? (bare value)) (newest-guard value)))

;; `find` and `store!` work on the bare table.
(define (look-up value key find)
  (let ([top (table-guard value)])
    (if top
        (let* ([key (write-through top 'key #f key)]
               [found (look-up (guard-below top) key find)])
          (if (%absent? found) found (read-through top 'value key found)))
        (find key))))

(define (insert! value key element store!)
  (let ([top (table-guard value)])
    (if top
        (let ([key (write-through top 'key (list element) key)])
          (insert! (guard-below top) key (write-through top 'value key element) store!))
        (store! key element))))

(define (outgoing-keys value keys)
  (map (lambda (key) (outgoing value 'key key)) keys))

(define (outgoing-entries value entries)
  (define (outgoing-entry value entry)
    (let ([top (newest-guard value)])
      (if top
          (map-entry (lambda (cell key element) (read-through top cell key element))
                     (outgoing-entry (guard-below top) entry))
          entry)))
  (if (proxy? value) (map (lambda (entry) (outgoing-entry value entry)) entries) entries))

(define (outgoing-next-entry value found)
  (and found (cons (car (outgoing-entries value (list (car found)))) (cdr found))))

(define (map-entry change entry)
  (let ([key (change 'key #f (car entry))])
    (cons key (change 'value key (cdr entry)))))

;; Folds `(visit cell key element state)` over a list, a box, a vector or a table, until `(done? state)`. The state is
;; passed along and never assigned, since a continuation may enter a visit again.
(define (fold-elements visit done? state collection)
  (define target (bare collection))
  (cond [(vector? target)
         (let next ([index 0] [state state])
           (if (or (done? state) (= index (vector-length target)))
               state
               (next (+ index 1) (visit index #f (outgoing collection index (vector-ref target index)) state))))]
        [(box? target) (visit 0 #f (outgoing collection 0 (unbox target)) state)]
        [(hash? target)
         (let next ([entries (outgoing-entries collection (hash->list target))] [state state])
           (if (or (done? state) (null? entries))
               state
               (let* ([entry (car entries)] [state (visit 'key #f (car entry) state)])
                 (next (cdr entries) (if (done? state) state (visit 'value (car entry) (cdr entry) state))))))]
        [else
         (let next ([rest target] [state state])
           (if (or (done? state) (null? rest)) state (next (cdr rest) (visit 0 #f (car rest) state))))]))

;; The first true `(failure cell key element)`, or false.
(define (first-failure failure collection)
  (fold-elements (lambda (cell key element none) (failure cell key element)) (lambda (found) found) #f collection))

;; Calls `(change cell key element)` on each element. Gives the collection itself if `keeps?`, and otherwise an immutable
;; one of the results.
(define (map-elements change collection keeps?)
  (define target (bare collection))
  (define (visit cell key element changed)
    (let ([new (change cell (if (eq? cell 'value) (if keeps? key (car changed)) #f) element)])
      (if keeps? changed (cons new changed))))
  (define changed (fold-elements visit (lambda (changed) #f) '() collection))
  (cond [keeps? collection]
        [(list? target) (reverse changed)]
        [(vector? target) (%list->immutable-vector (reverse changed))]
        [(box? target) (box-immutable (car changed))]
        [else (let next ([table (%empty-immutable-like target)] [rest (reverse changed)])
                (if (null? rest) table (next (hash-set table (car rest) (car (cdr rest))) (cdr (cdr rest)))))]))
