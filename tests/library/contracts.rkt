#lang racket
(require "lib/probe.rkt")

(struct point (x y))
(struct cell ([content #:mutable]))

(define (describe c)
  (list (flat-contract? c) (chaperone-contract? c) (impersonator-contract? c) (list-contract? c)))

(probe (contract? flat-contract? chaperone-contract? impersonator-contract? list-contract? has-contract?)
       (list real? cons 'a 1 "a" #rx"a" '() '(1) (void) (vector) null? list?))

(try (describe any/c) (describe none/c) (describe (listof real?)) (describe (listof (-> real? real?)))
     (describe (cons/c real? (listof real?))) (describe (cons/c real? real?)) (describe (list/c real? real?))
     (describe (or/c null? (non-empty-listof real?))) (describe (first-or/c real? (-> real?)))
     (describe (vectorof real?)) (describe (vectorof real? #:immutable #t)) (describe (vectorof real? #:flat? #t))
     (describe (box/c real?)) (describe (box-immutable/c real?)) (describe (hash/c symbol? real?))
     (describe (hash/c symbol? real? #:immutable #t)) (describe (set/c real?)) (describe (promise/c real?))
     (describe (struct/c point real? real?)) (describe (struct/c cell real?))
     (describe (-> real? real?)) (describe (-> (new-∀/c 'a) real?)) (describe (new-∃/c 'a))
     (describe (if/c pair? (cons/c real? real?) real?)) (describe (recursive-contract real? #:flat)))

(try (contract-name real?) (contract-name 'a) (contract-name (listof (or/c #f real?)))
     (contract-name (-> real? (values real? string?))) (contract-name (->* (real?) (#:key string?) any))
     (contract-name (flat-named-contract 'small (</c 10))) (contract-name (hash/c symbol? (box/c real?))))

(define (passing c)
  (for/list ([value (list 1 #f add1 cons (list void) (list add1) (vector 1) (vector 'a))])
    (contract-first-order-passes? c value)))
(try (passing real?) (passing (-> real? real?)) (passing (listof (-> real?))) (passing (vectorof real?))
     (passing (or/c #f (-> real? real?))) (passing (sequence/c any/c any/c)) (passing printable/c))

(define (guarded c value) (contract c value 'supplier 'user))
(try (value-contract add1) (value-contract (guarded real? 1))
     (contract-name (value-contract (guarded (-> real? real?) add1)))
     (contract-name (value-contract (guarded (vectorof real?) (vector 1))))
     (contract-name (value-contract (guarded (box/c string?) (guarded (box/c any/c) (box "a"))))))

(struct span (low high) #:mutable)
(define (blames? thunk) (with-handlers ([exn:fail:contract:blame? (λ (e) #t)]) (thunk) #f))
(try (printable/c (hash 'a '(1))) (printable/c (hash 'a void)) (printable/c (make-hash))
     (guarded (apply or/c (list (listof (box/c real?)) null? (listof (-> any)))) '())
     (blames? (λ () (guarded (struct/dc span [low real?] [high (low) (>/c low)]) (span 1 0))))
     (blames? (λ () (force (guarded (promise/c real?) (delay (values 1 2))))))
     (let* ([original (delay 1)] [view (guarded (promise/c real?) original)] [before (promise-forced? view)])
       (list before (force original) (promise-forced? view) (force (lazy view)))))
