;; expect: fails shapes
;; A perimeter may be odd.
(module shapes racket
  (define (returning/c result)
    (make-contract #:name 'returning/c
                   #:projection (λ (blame)
                                  (define check ((contract-projection result) blame))
                                  (λ (f) (λ (side) (check (f side)))))))
  (define even/c
    (make-flat-contract #:name 'even/c
                        #:first-order even?
                        #:projection (λ (blame) (λ (n) (if (even? n) n (raise-blame-error blame n "it is odd"))))))
  (define (corners side) 4)
  (define (perimeter side) (* 3 side))
  (provide (contract-out [corners (returning/c natural?)] [perimeter (-> natural? even/c)])))
