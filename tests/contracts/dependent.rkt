#lang racket
;; expect: output
;; evaluator: no
;; racket: no
(require "lib/show.rkt")
(define/contract (above n step)
  (->i ([n real?] [step real?]) [r (n) (>/c n)])
  (+ n step))
(show (above 1 1) (above 1 0) (above 'a 0))

(define/contract (span low high)
  (->i ([low (high) (<=/c high)] [high real?]) any)
  (- high low))
(show (span 1 3) (span 4 3))

(define/contract (debit total amount)
  (->i ([total real?] [amount real?])
       #:pre (total amount) (<= amount total)
       [left real?]
       #:post (left) (exact? left))
  (- total amount))
(show (debit 5 2) (debit 2 5) (debit 5 0.5))

(define/contract (cut n [limit 10])
  (->i ([n real?]) ([limit (n) (>/c n)]) [r real?])
  (min n limit))
(show (cut 1) (cut 1 2) (cut 3 2))

(define/contract (careless f)
  (->i ([f (-> real? real?)]) [r (f) (=/c (f 'oops))])
  1)
(show (careless values))

(define/contract (object message)
  (->i ([m symbol?])
       [r (m) (case m [(size) natural?] [(grow) (-> real? real?)] [else none/c])])
  (case message [(size) 3] [(grow) add1] [else 0]))
(show (object 'size) ((object 'grow) 1) ((object 'grow) 'x) (object 'other))

(define/contract (divide a b)
  (->i ([a natural?] [b natural?]) (values [q natural?] [r (b) (</c b)]))
  (values (quotient a b) (if (= a 9) b (remainder a b))))
(show (divide 7 2) (divide 9 2))
;;> 2
;;> above: broke its own contract
;;>   promised: (>/c 1)
;;>   produced: 1
;;>   in: the r result of
;;>       (->i
;;>        ((n real?) (step real?))
;;>        (r (n) (>/c n)))
;;>   contract from: (function above)
;;>   blaming: (function above)
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:6:18
;;> above: contract violation
;;>   expected: real?
;;>   given: 'a
;;>   in: the n argument of
;;>       (->i
;;>        ((n real?) (step real?))
;;>        (r (n) (>/c n)))
;;>   contract from: (function above)
;;>   blaming: dependent.rkt
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:6:18
;;> 2
;;> span: contract violation
;;>   expected: (<=/c 3)
;;>   given: 4
;;>   in: the low argument of
;;>       (->i
;;>        ((low (high) (<=/c high)) (high real?))
;;>        any)
;;>   contract from: (function span)
;;>   blaming: dependent.rkt
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:11:18
;;> 3
;;> debit: contract violation
;;>   #:pre condition violation; variables are:
;;>       total: 2
;;>       amount: 5
;;>   in: (->i
;;>        ((total real?) (amount real?))
;;>        #:pre
;;>        (total amount)
;;>        (<= amount total)
;;>        (left real?)
;;>        #:post
;;>        (left)
;;>        (exact? left))
;;>   contract from: (function debit)
;;>   blaming: dependent.rkt
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:16:18
;;> debit: broke its own contract
;;>   #:post condition violation; variables are:
;;>       left: 4.5
;;>   in: (->i
;;>        ((total real?) (amount real?))
;;>        #:pre
;;>        (total amount)
;;>        (<= amount total)
;;>        (left real?)
;;>        #:post
;;>        (left)
;;>        (exact? left))
;;>   contract from: (function debit)
;;>   blaming: (function debit)
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:16:18
;;> 1
;;> 1
;;> cut: contract violation
;;>   expected: (>/c 3)
;;>   given: 2
;;>   in: the limit argument of
;;>       (->i
;;>        ((n real?))
;;>        ((limit (n) (>/c n)))
;;>        (r real?))
;;>   contract from: (function cut)
;;>   blaming: dependent.rkt
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:24:18
;;> careless: broke its own contract
;;>   promised: real?
;;>   produced: 'oops
;;>   in: the 1st argument of
;;>       the f argument of
;;>       (->i
;;>        ((f (-> real? real?)))
;;>        (r (f) (=/c (f 'oops))))
;;>   contract from: dependent.rkt
;;>   blaming: dependent.rkt
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:29:18
;;> 3
;;> 2
;;> object: contract violation
;;>   expected: real?
;;>   given: 'x
;;>   in: the 1st argument of
;;>       the r result of
;;>       (->i
;;>        ((m symbol?))
;;>        (r
;;>         (m)
;;>         (case
;;>          m
;;>          ((size) natural?)
;;>          ((grow) (-> real? real?))
;;>          (else none/c))))
;;>   contract from: (function object)
;;>   blaming: dependent.rkt
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:34:18
;;> object: broke its own contract;
;;>  none/c allows no values
;;>   produced: 0
;;>   in: the r result of
;;>       (->i
;;>        ((m symbol?))
;;>        (r
;;>         (m)
;;>         (case
;;>          m
;;>          ((size) natural?)
;;>          ((grow) (-> real? real?))
;;>          (else none/c))))
;;>   contract from: (function object)
;;>   blaming: (function object)
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:34:18
;;> 3
;;> 1
;;> divide: broke its own contract
;;>   promised: (</c 2)
;;>   produced: 2
;;>   in: the r result of
;;>       (->i
;;>        ((a natural?) (b natural?))
;;>        (values (q natural?) (r (b) (</c b))))
;;>   contract from: (function divide)
;;>   blaming: (function divide)
;;>    (assuming the contract is correct)
;;>   at: dependent.rkt:40:18
