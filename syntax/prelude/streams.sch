;; Streams. A list is a stream too, and so are an immutable set and a struct with `prop:stream`.

;; The state is a function that gives a stream, until that is needed; then it is empty, or a pair of
;; an element and a stream.
(struct %stream (state) #:mutable)

;; Stands for an element that is computed on first need. The value is absent until then.
(struct %head (compute value) #:mutable)

(define empty-stream (%stream '()))

(define-inline (stream? value) (or (%stream? value) (list? value) (set? value) (%own-stream? value)))
(define-inline (%own-stream? value) (%by-type (methods prop:stream value) #t #f))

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
    [(and (set? items) (not (set-empty? items))) (cons (set-first items) (set-rest items))]
    [else (%by-type (methods prop:stream items) (%opened-by methods items) '())]))

(define (%opened-by methods items)
  (if ((%stream-methods-empty? methods) items)
      '()
      (cons (%head (λ () ((%stream-methods-first methods) items)) (%absent))
            (stream-lazy ((%stream-methods-rest methods) items)))))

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

(define (%rest-of items)
  (%by-type (methods prop:stream items) ((%stream-methods-rest methods) items) (cdr (%opened items))))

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

(define-inline (stream-for-each f items)
  (%expect 'stream-for-each [f procedure?])
  (for ([item (in-stream items)]) (f item)))

(define-inline (stream-andmap f items)
  (%expect 'stream-andmap [f procedure?])
  (for/and ([item (in-stream items)]) (f item)))

(define-inline (stream-ormap f items)
  (%expect 'stream-ormap [f procedure?])
  (for/or ([item (in-stream items)]) (f item)))

(define-inline (stream-count f items)
  (%expect 'stream-count [f procedure?])
  (for/sum ([item (in-stream items)]) (if (f item) 1 0)))

(define-inline (stream-fold f initial items)
  (%expect 'stream-fold [f procedure?])
  (for/fold ([result initial]) ([item (in-stream items)]) (f result item)))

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

(define-syntax-rule (for/stream clauses first more ...) (%for/stream for clauses first more ...))
(define-syntax-rule (for*/stream clauses first more ...) (%for/stream for* clauses first more ...))

(define-syntax-rule (%for/stream family clauses body ...)
  (stream-lazy (%fold-right family '() later (%stream-onto (later)) clauses body ...)))

(define-syntax-rule (%stream-onto rest first) (stream-cons first rest))
