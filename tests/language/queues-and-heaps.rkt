#lang racket
;; `data/queue` and `data/heap`.
;; expect: output
;;> #<queue>
;;> #t
;;> #f
;;> "dequeue!: expected argument of type <non-empty queue>; given: #<queue>"
;;> -1
;;> '(0 1 2 3 4)
;;> 5
;;> #t
;;> #f
;;> '(0 2 4 3 5 6)
;;> '(0 2 4 3 5 6)
;;> '(a b)
;;> #<heap>
;;> "heap-min: empty heap"
;;> "heap-remove-min!: empty heap"
;;> 20
;;> '(0 . 0)
;;> '(0 4 8 16 12 15 7 3 19 11 10 18 14 2 6 5 13 9 1 17)
;;> '(4 12 16 0 8 11 3 7 15 19 6 2 10 14 18 13 5 9 17 1)
;;> #f
;;> #t
;;> '(0 4 8 16 12 15 3 19 11 10 18 14 2 6 5 13 1 17 9)
;;> '(0 16 8 4 12 3 15 7 19 11 14 18 10 2 6 17 1 13 9 5)
;;> '(8 12 0 4 16 11 19 3 15 7 6 2 10 14 18 13 5 9 17 1)
;;> '(0 4 8 16 12 16 0 0 4 12 8 16 12 4 8 a b 15 15 19 19 3 3 11 3 11 19 7 15 11 14 10 14 2 2 18 18 14 2 18 10 6 6 6 10 5 5 5 13 13 9 9 13 17 17 1 1 17 1 9)
;;> 0
;;> 19

(require data/heap data/queue)

(define-syntax-rule (show expression ...)
  (begin (println (with-handlers ([exn:fail? exn-message]) expression)) ...))

(define queue (make-queue))
(show queue (queue-empty? queue) (non-empty-queue? queue) (dequeue! queue))
(for ([item 5]) (enqueue! queue item))
(enqueue-front! queue -1)
(show (dequeue! queue) (queue->list queue) (queue-length queue) (sequence? queue) (queue? '()))
(queue-filter! queue even?)
(show (for/list ([item (in-queue queue)]) (when (< item 4) (enqueue! queue (+ item 3))) item)
      (for/list ([turn (queue-length queue)]) (dequeue! queue))
      (begin (enqueue-front! queue 'a) (enqueue! queue 'b) (for/list ([item queue]) item)))

;; Items that tie leave in Racket's order.
(define (at-most? first second) (<= (car first) (car second)))
(define items (for/list ([index 20]) (cons (modulo (* index 7) 4) index)))
(define (names sequence) (for/list ([item sequence]) (cdr item)))
(define heap (make-heap at-most?))
(show heap (heap-min heap) (heap-remove-min! heap))
(for ([item items]) (heap-add! heap item))
(show (heap-count heap) (heap-min heap) (names (in-heap heap)) (names (heap->vector heap))
      (heap-remove! heap '(9 . 9)) (heap-remove! heap '(1 . 7)) (names (in-heap heap))
      (names (in-heap (vector->heap at-most? (list->vector items))))
      (let ([sorted (list->vector items)]) (heap-sort! sorted at-most?) (names sorted)))
(define other (heap-copy heap))
(heap-add-all! other items)
(heap-add-all! other heap)
(heap-add! other '(0 . a) '(0 . b))
(show (names (in-heap/consume! other)) (heap-count other) (heap-count heap))
