;; Streams. A list is a stream too.

;; The state is a function that gives a stream, until that is needed; then it is empty, or a pair of
;; an element and a stream.
(struct %stream (state) #:mutable)

;; Stands for an element that is computed on first need. The value is absent until then.
(struct %head (compute value) #:mutable)

(define empty-stream (%stream '()))

(define-inline (stream? value) (or (%stream? value) (list? value)))

(define-syntax stream-lazy
  (syntax-rules ()
    [(_ #:who who rest) (stream-lazy rest)]
    [(_ rest)
     (%stream (λ ()
                (let ([result rest])
                  (%assert "stream?" (stream? result) (%not-a-stream result))
                  result)))]))

(define-syntax stream-cons
  (syntax-rules ()
    [(_ #:eager first #:eager rest) (%stream (cons first rest))]
    [(_ #:eager first rest) (%stream (cons first (stream-lazy rest)))]
    [(_ first #:eager rest) (%stream (cons (%head (λ () first) (%absent)) rest))]
    [(_ first rest) (stream-cons first #:eager (stream-lazy rest))]))

(define-syntax stream*
  (syntax-rules ()
    [(_ rest) (stream-lazy rest)]
    [(_ first more ...) (stream-cons first #:eager (stream* more ...))]))

(define-syntax-rule (stream item ...) (stream* item ... '()))

;; The state of any stream, computed if need be.
(define (%opened items)
  (cond
    [(%stream? items)
     (let ([state (%stream-state items)])
       (if (procedure? state)
           (let ([state (%opened (state))])
             (set-%stream-state! items state)
             state)
           state))]
    [(pair? items) items]
    [else '()]))

(define (%not-a-stream value)
  (%raise-formatted #f "stream-cons: rest expression produced a non-stream\n  value: ~e" (list value)))

(define (%first-of items)
  (let ([first (car (%opened items))])
    (if (%head? first) (%computed first) first)))

(define (%computed head)
  (let ([known (%head-value head)])
    (if (%absent? known)
        (let ([value ((%head-compute head))])
          (set-%head-value! head value)
          (set-%head-compute! head #f)
          value)
        known)))

(define (%rest-of items) (cdr (%opened items)))
(define (%has-more? items) (pair? (%opened items)))

(define-inline (stream-empty? items)
  (%expect 'stream-empty? [items stream?])
  (not (%has-more? items)))

(define-inline (%non-empty who items)
  (%expect who [items "(and/c stream? (not/c stream-empty?))" (and (stream? items) (%has-more? items))])
  items)

(define-inline (stream-first items) (%first-of (%non-empty 'stream-first items)))
(define-inline (stream-rest items) (%rest-of (%non-empty 'stream-rest items)))

(define-inline (stream-force items)
  (%expect 'stream-force [items stream?])
  (%opened items)
  items)

(define-inline (stream->list items) (for/list ([item (in-stream items)]) item))
(define-inline (stream-for-each f items) (for ([item (in-stream items)]) (f item)))
(define-inline (stream-andmap f items) (for/and ([item (in-stream items)]) (f item)))
(define-inline (stream-ormap f items) (for/or ([item (in-stream items)]) (f item)))
(define-inline (stream-count f items) (for/sum ([item (in-stream items)]) (if (f item) 1 0)))
(define-inline (stream-fold f initial items) (for/fold ([result initial]) ([item (in-stream items)]) (f result item)))

(define-inline (stream-length items)
  (%expect 'stream-length [items stream?])
  (let loop ([items items] [count 0])
    (if (%has-more? items) (loop (%rest-of items) (+ count 1)) count)))

(define-inline (%going-on who items index)
  (%require "a longer stream" (%has-more? items) "~a: stream ended before index\n  index: ~a" who index)
  items)

(define-inline (%stream-after who items index)
  (%expect who [items stream?] [index exact-nonnegative-integer?])
  (let loop ([items items] [left index])
    (if (eq? left 0) items (loop (%rest-of (%going-on who items index)) (- left 1)))))

(define-inline (stream-tail items index) (%stream-after 'stream-tail items index))

(define-inline (stream-ref items index)
  (%first-of (%going-on 'stream-ref (%stream-after 'stream-ref items index) index)))

(define-inline (stream-take items count)
  (%expect 'stream-take [items stream?] [count exact-nonnegative-integer?])
  (let loop ([items items] [left count])
    (stream-lazy (if (eq? left 0)
                     '()
                     (let ([items (%going-on 'stream-take items count)])
                       (stream-cons (%first-of items) #:eager (loop (%rest-of items) (- left 1))))))))

(define-inline (stream-map f items)
  (%expect 'stream-map [f procedure?] [items stream?])
  (let loop ([items items])
    (stream-lazy (if (%has-more? items) (stream-cons (f (%first-of items)) #:eager (loop (%rest-of items))) '()))))

(define-inline (stream-filter keep? items)
  (%expect 'stream-filter [keep? procedure?] [items stream?])
  (let search ([items items])
    (stream-lazy (let skip ([items items])
                   (cond
                     [(not (%has-more? items)) '()]
                     [(keep? (%first-of items)) (stream-cons #:eager (%first-of items) #:eager (search (%rest-of items)))]
                     [else (skip (%rest-of items))])))))

(define-inline (stream-append . streams)
  (%expect-each 'stream-append streams stream?)
  (%flattened streams))

;; The elements of each stream of a stream, in turn.
(define (%flattened streams)
  (let after ([items '()] [streams streams])
    (stream-lazy (let skip ([items items] [streams streams])
                   (cond
                     [(%has-more? items) (stream-cons (%first-of items) #:eager (after (%rest-of items) streams))]
                     [(%has-more? streams) (skip (%first-of streams) (%rest-of streams))]
                     [else '()])))))

(define-inline (stream-add-between items separator)
  (%expect 'stream-add-between [items stream?])
  (stream-lazy (if (%has-more? items)
                   (%rest-of (%flattened (stream-map (λ (item) (list separator item)) items)))
                   '())))

(define-syntax-rule (for/stream clauses first more ...) (%for/stream #f clauses () first more ...))
(define-syntax-rule (for*/stream clauses first more ...) (%for/stream #t clauses () first more ...))

;; Turns each `#:break` and `#:final` of the body into a clause, with the forms before it.
(define-syntax %for/stream
  (syntax-rules ()
    [(_ nests? clauses (form ...))
     (stream-lazy (let ([last? #f] [next (λ () '())]) (%stream-loop nests? () clauses last? next (let () form ...))))]
    [(_ nests? (clause ...) forms #:break test more ...) (%for/stream nests? (clause ... #:do forms #:break test) () more ...)]
    [(_ nests? (clause ...) forms #:final test more ...) (%for/stream nests? (clause ... #:do forms #:final test) () more ...)]
    [(_ nests? clauses (form ...) first more ...) (%for/stream nests? clauses (form ... first) more ...)]))

;; Gathers the clauses that run together. `next` gives the stream of the iterations after this one, and `last?` says
;; whether a `#:final` has held.
(define-syntax %stream-loop
  (syntax-rules ()
    [(_ nests? () () last? next body) (stream-cons body (if last? '() (next)))]
    [(_ nests? () (#:when test clause ...) last? next body)
     (if test (%stream-loop nests? () (clause ...) last? next body) (next))]
    [(_ nests? () (#:unless test clause ...) part ...) (%stream-loop nests? () (#:when (not test) clause ...) part ...)]
    [(_ nests? () (#:break test clause ...) part ...) (if test '() (%stream-loop nests? () (clause ...) part ...))]
    [(_ nests? () (#:final test clause ...) last? next body)
     (let ([final? (or test last?)]) (%stream-loop nests? () (clause ...) final? next body))]
    [(_ nests? () (#:do (form ...) clause ...) part ...) (let () form ... (%stream-loop nests? () (clause ...) part ...))]
    [(_ #t () ([names items] clause ...) part ...) (%stream-loop #t ([names items cursor]) (clause ...) part ...)]
    [(_ #f (together ...) ([names items] clause ...) part ...)
     (%stream-loop #f (together ... [names items cursor]) (clause ...) part ...)]
    [(_ nests? ([names items cursor] ...) clauses last? next body)
     (let ([cursor (%checked-start items)] ...)
       (let again ()
         (if (and (%advance! cursor) ...)
             (%with-elements ([names cursor] ...) (%stream-loop nests? () clauses last? again body))
             (next))))]))

(define-syntax %with-elements
  (syntax-rules ()
    [(_ () body) body]
    [(_ ([(name ...) cursor] more ...) body) (let-values ([(name ...) (%element cursor)]) (%with-elements (more ...) body))]
    [(_ ([name cursor] more ...) body) (%with-elements ([(name) cursor] more ...) body)]))
