;; expect: proved
;; What is known of a value lasts through a generator, a channel and a continuation.
(module passing racket
  (require racket/generator racket/control racket/async-channel)
  (define (next-square count)
    (define squares (generator () (for ([i (in-range count)]) (yield (* i i))) 0))
    (define names (infinite-generator (yield "name")))
    (+ (squares) (string-length (names))))
  (define (relayed number)
    (define-values (numbers words) (values (make-channel) (make-async-channel)))
    (thread (λ () (async-channel-put words "word") (channel-put numbers (+ number 1))))
    (quotient (string-length (async-channel-get words)) (channel-get numbers)))
  (define (twice number) (reset (+ 1 (shift k (k (k number))))))
  (define (first-negative numbers)
    (let/cc return (for-each (λ (number) (when (< number 0) (return number))) numbers) -1))
  (provide (contract-out [next-square (-> natural? natural?)]
                         [relayed (-> natural? natural?)]
                         [twice (-> exact-integer? exact-integer?)]
                         [first-negative (-> (listof exact-integer?) (</c 0))])))
