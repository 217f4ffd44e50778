;; expect: proved
;; One field is the length of the other.
(module m racket
  (struct counted (size items))
  (define none (counted 0 '()))
  (define (add c x) (counted (+ (counted-size c) 1) (cons x (counted-items c))))
  (define (drop-one c)
    (if (zero? (counted-size c)) c (counted (- (counted-size c) 1) (cdr (counted-items c)))))
  (provide (contract-out [none counted?] [add (-> counted? any/c counted?)] [drop-one (-> counted? counted?)])))
