;; expect: fails share
(module share racket
  (define (share total #:among [people 1]) (/ total people))
  (provide (contract-out [share (->* (real?) (#:among natural?) real?)])))
