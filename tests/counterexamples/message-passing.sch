;; expect: fails account
(module account racket
  (define account/c
    (->i ([message (one-of/c 'balance 'withdraw)])
         [answer (message) (if (eq? message 'balance) (>=/c 0) (-> (integer-in 1 10) (recursive-contract account/c)))]))
  (define ((account balance) message)
    (if (eq? message 'balance) balance (λ (amount) (account (- balance amount)))))
  (define (open) (account 15))
  (provide (contract-out [open (-> account/c)])))
