;; `data/queue`: a chain of links that knows both its ends. Each end is false in an empty queue.

(struct %link (item next) #:mutable)
(struct %queue %sequence (first last size) #:mutable)

(define-inline (queue? value) (%queue? value))
(define-inline (non-empty-queue? value) (and (%queue? value) (%link? (%queue-first value))))
(define-alias queue/c queue?)
(define-alias nonempty-queue/c non-empty-queue?)

(define (make-queue)
  (letrec ([queue (%queue (λ () (%queue-cursor queue)) #f #f 0)])
    queue))

;; It sees the items that are added on the way.
(define (%queue-cursor queue)
  (let ([link (%link #f (%queue-first queue))])
    (%cursor (λ () (let ([next (%link-next link)]) (and next (begin (set! link next) #t))))
             (λ () (%link-item link)))))

(define-inline (in-queue queue) (%expect 'in-queue [queue queue?]) queue)
(define-inline (queue-length queue) (%expect 'queue-length [queue queue?]) (%queue-size queue))
(define-inline (queue-empty? queue) (%expect 'queue-empty? [queue queue?]) (not (%queue-first queue)))
(define-inline (queue->list queue) (%expect 'queue->list [queue queue?]) (%linked-items (%queue-first queue)))

(define (%linked-items link)
  (if link (cons (%link-item link) (%linked-items (%link-next link))) '()))

(define-inline (enqueue! queue item)
  (%expect 'enqueue! [queue queue?])
  (let ([link (%link item #f)] [last (%queue-last queue)])
    (if last (set-%link-next! last link) (set-%queue-first! queue link))
    (set-%queue-last! queue link)
    (set-%queue-size! queue (+ (%queue-size queue) 1))))

(define-inline (enqueue-front! queue item)
  (%expect 'enqueue-front! [queue queue?])
  (let ([link (%link item (%queue-first queue))])
    (unless (%queue-last queue) (set-%queue-last! queue link))
    (set-%queue-first! queue link)
    (set-%queue-size! queue (+ (%queue-size queue) 1))))

(define-inline (dequeue! queue)
  (let ([link (and (%queue? queue) (%queue-first queue))])
    (%require "non-empty-queue?" link "dequeue!: expected argument of type <non-empty queue>; given: ~e" queue)
    (set-%queue-first! queue (%link-next link))
    (unless (%link-next link) (set-%queue-last! queue #f))
    (set-%queue-size! queue (- (%queue-size queue) 1))
    (%link-item link)))

(define-inline (queue-filter! queue keep?)
  (%expect 'queue-filter! [queue queue?] [keep? procedure?])
  (let ([kept (filter keep? (%linked-items (%queue-first queue)))])
    (set-%queue-first! queue #f)
    (set-%queue-last! queue #f)
    (set-%queue-size! queue 0)
    (for-each (λ (item) (enqueue! queue item)) kept)))
