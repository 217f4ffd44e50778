;; Sequences as values. A loop over one whose kind it cannot see steps through it with a cursor.

;; `advance!` moves to the next element and says whether there is one; `element` gives its values.
(struct %cursor (advance! element))

;; `start` gives a new cursor.
(struct %sequence (start))

;; The answer goes through a variable so that the verifier comes back from the many kinds of cursor on one path. It has
;; then enough paths left to tell apart the other kinds of sequence in the caller's loop.
(define (%advance! cursor)
  (let ([more? #f])
    (set! more? ((%cursor-advance! cursor)))
    more?))
(define (%element cursor) ((%cursor-element cursor)))
(define (%all-elements cursor) (%receive results (%element cursor) results))

(define-inline (sequence? value)
  (or (list? value) (exact-nonnegative-integer? value) (vector? value) (string? value) (set? value)
      (%other-sequence? value)))

(define-inline (%other-sequence? value)
  (or (%sequence? value) (%stream? value) (hash? value) (bytes? value) (%mutable-set? value) (input-port? value)
      (flvector? value) (fxvector? value) (mpair? value) (%by-type (start prop:sequence value) #t #f) (%own-stream? value)))

(define (%not-a-sequence name value place)
  (%raise-formatted place "for: expected a sequence for ~a, got something else: ~e" (list name value)))

(define-inline (%known-cursor cursor) (%known (%cursor? cursor) cursor))

(define (%start items)
  (cond
    [(%sequence? items) (%known-cursor ((%sequence-start items)))]
    [(or (%stream? items) (list? items)) (%stream-cursor items)]
    [(exact-nonnegative-integer? items) (%index-cursor items (λ (at) at))]
    [(vector? items) (%index-cursor (vector-length items) (λ (at) (vector-ref items at)))]
    [(string? items) (%index-cursor (string-length items) (λ (at) (string-ref items at)))]
    [(bytes? items) (%index-cursor (bytes-length items) (λ (at) (bytes-ref items at)))]
    [(flvector? items) (%index-cursor (flvector-length items) (λ (at) (flvector-ref items at)))]
    [(fxvector? items) (%index-cursor (fxvector-length items) (λ (at) (fxvector-ref items at)))]
    [(hash? items) (%table-cursor items (λ (entry) (values (car entry) (cdr entry))))]
    [(%any-set? items) (%table-cursor (%table-of items) (λ (entry) (car entry)))]
    [(mpair? items) (%stream-cursor (%mlist->stream items))]
    [(input-port? items) (%producer-cursor (λ () (read-byte items)) (λ (byte) (eof-object? byte)))]
    [else (%by-type (start prop:sequence items)
                    (%known-cursor (start items))
                    (if (%own-stream? items) (%stream-cursor items) (%not-a-sequence "this clause" items #f)))]))

(define (%index-cursor size ref)
  (let ([at -1])
    (%cursor (λ () (set! at (+ at 1)) (< at size)) (λ () (ref at)))))

(define (%stream-cursor items)
  (let ([started? #f])
    (%cursor (λ ()
               (if started? (set! items (%rest-of items)) (set! started? #t))
               (%has-more? items))
             (λ () (%first-of items)))))

(define-inline (%table-cursor table element-of)
  (let ([step #t] [left (+ (hash-count table) 1)])
    (%cursor (λ ()
               (set! step (if (pair? step) (%step-after table step left) (and step (%first-step table))))
               (set! left (- left 1))
               (pair? step))
             (λ () (let ([latest step]) (%known (pair? latest) (element-of (car latest))))))))

(define (%producer-cursor produce ends?)
  (let ([latest #f])
    (%cursor (λ () (set! latest (produce)) (not (ends? latest))) (λ () latest))))

(define-inline (%mapped-cursor cursor f)
  (%cursor (%advancer cursor) (λ () (call-with-values (λ () (%element cursor)) f))))

(define (%advancer cursor) (%cursor-advance! cursor))

(define-syntax-rule (%new-sequence cursor) (%sequence (λ () cursor)))

(define-inline (%as-sequence who items)
  (%expect who [items sequence?])
  (%new-sequence (%start items)))

(define (%counting-stream at step inside?)
  (if (inside? at) (stream-cons #:eager at (%counting-stream (+ at step) step inside?)) empty-stream))

(define-inline in-range
  (case-lambda
    [(end) (in-range 0 end 1)]
    [(start end) (in-range start end 1)]
    [(start end step)
     (%expect 'in-range [start real?] [end real?] [step real?])
     (%counting-stream start step (λ (at) (if (< step 0) (> at end) (< at end))))]))

(define-inline (in-inclusive-range start end [step 1])
  (%expect 'in-inclusive-range [start real?] [end real?] [step real?])
  (%counting-stream start step (λ (at) (if (< step 0) (>= at end) (<= at end)))))

(define-inline (in-naturals [start 0])
  (%expect-natural 'in-naturals start)
  (%counting-stream start 1 (λ (at) #t)))

(define-syntax-rule (%indexed-sequence who kind? size-of ref items start stop step)
  (begin
    (%expect who [items kind?])
    (let ([end (%checked-end who (size-of items) start stop step)])
      (%new-sequence (let ([at (- start step)])
                       (%cursor (λ () (set! at (+ at step)) (if (< step 0) (> at end) (< at end)))
                                (λ () (let ([at at]) (%known (and (natural? at) (< at (size-of items))) (ref items at))))))))))

(define-inline (in-vector items [start 0] [stop #f] [step 1])
  (%indexed-sequence 'in-vector vector? vector-length vector-ref items start stop step))

(define-inline (in-string items [start 0] [stop #f] [step 1])
  (%indexed-sequence 'in-string string? string-length string-ref items start stop step))

(define-inline (in-bytes items [start 0] [stop #f] [step 1])
  (%indexed-sequence 'in-bytes bytes? bytes-length bytes-ref items start stop step))

(define-inline (in-flvector items [start 0] [stop #f] [step 1])
  (%indexed-sequence 'in-flvector flvector? flvector-length flvector-ref items start stop step))

(define-inline (in-fxvector items [start 0] [stop #f] [step 1])
  (%indexed-sequence 'in-fxvector fxvector? fxvector-length fxvector-ref items start stop step))

(define-inline (in-list items) (%expect 'in-list [items list?]) (stream-lazy items))
(define-inline (in-stream items) (%checked-stream items))
(define-inline (in-set members) (%as-sequence 'in-set (%checked-set members)))
(define-inline (in-value only) (%as-sequence 'in-value (list only)))
(define-inline (in-hash table) (%expect 'in-hash [table hash?]) (%as-sequence 'in-hash table))

(define-inline (%table-sequence who table element-of)
  (%expect who [table hash?])
  (%new-sequence (%table-cursor table element-of)))

(define-inline (in-hash-keys table) (%table-sequence 'in-hash-keys table (λ (entry) (car entry))))
(define-inline (in-hash-values table) (%table-sequence 'in-hash-values table (λ (entry) (cdr entry))))
(define-inline (in-hash-pairs table) (%table-sequence 'in-hash-pairs table (λ (entry) entry)))

(define-inline (%mlist->stream items)
  (let loop ([items items])
    (if (null? items) '() (stream-cons #:eager (mcar items) (loop (mcdr items))))))

(define-inline (in-mlist items) (%new-sequence (%stream-cursor (%mlist->stream items))))

(define-inline (in-producer produce [stop (%absent)] . arguments)
  (%expect 'in-producer [produce procedure?])
  (%new-sequence (%producer-cursor (λ () (apply produce arguments))
                                   (λ (value) (if (procedure? stop) (stop value) (eq? value stop))))))

(define-inline (in-port [read-one read] [port (current-input-port)])
  (%expect 'in-port [read-one procedure?] [port input-port?])
  (%new-sequence (%producer-cursor (λ () (read-one port)) (λ (value) (eof-object? value)))))

(define-inline (in-lines [port (current-input-port)] [mode 'any]) (in-port (λ (port) (read-line port mode)) port))

(define-inline (in-bytes-lines [port (current-input-port)] [mode 'any])
  (in-port (λ (port) (read-bytes-line port mode)) port))

(define-inline (in-input-port-chars port) (in-port read-char port))
(define-inline (in-input-port-bytes port) (in-port read-byte port))

(define empty-sequence (%new-sequence (%stream-cursor '())))

(define-inline (in-indexed items) (in-parallel items (in-naturals)))

(define-inline (in-parallel . sequences)
  (%expect-each 'in-parallel sequences sequence?)
  (%new-sequence (%parallel-cursor (map (λ (items) (%start items)) sequences))))

(define (%parallel-cursor cursors)
  (%cursor (λ () (andmap %advance! cursors)) (λ () (%list->values (map %element cursors)))))

(define-inline (in-values-sequence items) (sequence-map list items))

(define-inline (in-sequences . sequences)
  (%expect-each 'in-sequences sequences sequence?)
  (%new-sequence (%chained-cursor sequences '())))

(define-alias sequence-append in-sequences)

(define-inline (in-cycle . sequences)
  (%expect-each 'in-cycle sequences sequence?)
  (%new-sequence (%chained-cursor sequences sequences)))

;; Goes through `waiting`, and then through `again` for ever unless that is empty.
(define (%chained-cursor waiting again)
  (let ([current (%stream-cursor '())])
    (%cursor (λ ()
               (let loop ()
                 (cond
                   [(%advance! current) #t]
                   [(pair? waiting)
                    (set! current (%start (car waiting)))
                    (set! waiting (if (pair? (cdr waiting)) (cdr waiting) again))
                    (loop)]
                   [else #f])))
             (λ () (%element current)))))

;; `step` gets a function that fetches the next element's values, or false at the end. It gives the
;; values of the new sequence's next element in the same way.
(define (%filtered-sequence items make-step)
  (%new-sequence (let* ([cursor (%start items)]
                        [step (make-step (λ () (and (%advance! cursor) (%all-elements cursor))))])
                   (%mapped-cursor (%producer-cursor step not) (λ (row) (%list->values row))))))

(define-inline (sequence-filter keep? items)
  (%expect 'sequence-filter [keep? procedure?] [items sequence?])
  (%filtered-sequence items (λ (next)
                              (λ ()
                                (let skip ([row (next)])
                                  (and row (if (apply keep? row) row (skip (next)))))))))

(define-inline (stop-before items ends?)
  (%expect 'stop-before [items sequence?] [ends? procedure?])
  (%filtered-sequence items (λ (next) (λ () (let ([row (next)]) (and row (not (apply ends? row)) row))))))

(define-inline (stop-after items ends?)
  (%expect 'stop-after [items sequence?] [ends? procedure?])
  (%filtered-sequence items (λ (next)
                              (let ([row #f])
                                (λ ()
                                  (set! row (and (not (and row (apply ends? row))) (next)))
                                  row)))))

(define-inline (in-slice size items)
  (%expect 'in-slice [size exact-positive-integer?] [items sequence?])
  (%filtered-sequence items (λ (next)
                              (let ([more? #t])
                                (λ ()
                                  (let ([slice (let gather ([left size])
                                                 (let ([row (and more? (> left 0) (next))])
                                                   (when (> left 0) (set! more? row))
                                                   (if (pair? row) (cons (car row) (gather (- left 1))) '())))])
                                    (and (pair? slice) (list slice))))))))

(define-inline (sequence-map f items)
  (%expect 'sequence-map [f procedure?] [items sequence?])
  (%new-sequence (%mapped-cursor (%start items) f)))

(define-inline (sequence->stream items)
  (%expect 'sequence->stream [items sequence?])
  (if (stream? items) items (%cursor->stream (%start items))))

(define (%cursor->stream cursor)
  (stream-lazy (if (%advance! cursor) (stream-cons #:eager (%element cursor) #:eager (%cursor->stream cursor)) '())))

(define-syntax-rule (%over-rows (for header ...) (row items) body)
  (for header ... ([row (in-values-sequence items)]) (%known (list? row) body)))

(define-inline (sequence->list items) (for/list ([item items]) item))
(define-inline (sequence-length items) (%over-rows (for/sum) (row items) 1))
(define-inline (sequence-add-between items separator) (stream-add-between (sequence->stream items) separator))

(define-inline (sequence-for-each f items)
  (%expect 'sequence-for-each [f procedure?])
  (%over-rows (for) (row items) (apply f row)))

(define-inline (sequence-andmap f items)
  (%expect 'sequence-andmap [f procedure?])
  (%over-rows (for/and) (row items) (apply f row)))

(define-inline (sequence-ormap f items)
  (%expect 'sequence-ormap [f procedure?])
  (%over-rows (for/or) (row items) (apply f row)))

(define-inline (sequence-count f items)
  (%expect 'sequence-count [f procedure?])
  (%over-rows (for/sum) (row items) (if (apply f row) 1 0)))

(define-inline (sequence-fold f initial items)
  (%expect 'sequence-fold [f procedure?])
  (if (list? items)
      (for/fold ([result initial]) ([item (in-list items)]) (f result item))
      (%over-rows (for/fold ([result initial])) (row items) (apply f result row))))

(define-inline (sequence-tail items index)
  (%expect 'sequence-tail [items sequence?] [index exact-nonnegative-integer?])
  (%new-sequence (%skipped 'sequence-tail (%start items) index index)))

(define-inline (sequence-ref items index)
  (%expect 'sequence-ref [items sequence?] [index exact-nonnegative-integer?])
  (%element (%skipped 'sequence-ref (%start items) (+ index 1) index)))

(define-inline (%skipped who cursor count index)
  (let loop ([left count])
    (unless (eq? left 0)
      (let ([more? (%advance! cursor)])
        (%require "a longer sequence" more? "~a: sequence ended before index\n  index: ~a" who index)
        (loop (- left 1)))))
  cursor)

(define-inline (sequence-generate items)
  (%expect 'sequence-generate [items sequence?])
  (let* ([rows (%cursor->stream (%mapped-cursor (%start items) list))])
    (values (λ () (%has-more? rows))
            (λ ()
              (%require "a longer sequence" (%has-more? rows) "sequence has no more values")
              (let ([row (%first-of rows)])
                (set! rows (%rest-of rows))
                (%list->values row))))))

(define-inline (make-do-sequence describe)
  (%expect 'make-do-sequence [describe procedure?])
  (%new-sequence (%receive parts (describe) (apply %described-cursor parts))))

;; Each of the last three tests may be false, for one that always holds.
(define-inline %described-cursor
  (case-lambda
    [(element next start before? with? after?) (%described-cursor element #f next start before? with? after?)]
    [(element early-next next start before? with? after?)
     (let ([at start] [row #f])
       (define (latest) (let ([row row]) (%known (list? row) row)))
       (%cursor (λ ()
                  (and (or (not row) (and (or (not after?) (apply after? at (latest))) (set! at (next at))))
                       (or (not before?) (before? at))
                       (begin
                         (set! row (%receive results (element at) results))
                         (when early-next (set! at (early-next at)))
                         (or (not with?) (apply with? (latest))))))
                (λ () (%list->values (latest)))))]))
