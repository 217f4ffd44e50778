#lang racket
;; Classes under `class/c`: orders go through pricing rules to bins, and every contract is proved.
;; expect: output
;; removed: all
;; args: 2

(module stock racket
  (define bin%
    (class object%
      (init capacity)
      (define limit capacity)
      (define level 0)
      (super-new)
      (define/public (fill! count) (set! level (min limit (+ level count))))
      (define/public (take! count)
        (let ([taken (min count level)])
          (set! level (max 0 (- level taken)))
          taken))))
  (define order%
    (class object%
      (init-field count price)
      (super-new)
      (define/public (value) (* count price))))
  (provide (contract-out
            [bin% (class/c (init [capacity natural?]) [fill! (->m natural? void?)] [take! (->m natural? natural?)])]
            [order% (class/c (init-field [count natural?] [price natural?]) [value (->m natural?)])])))

(module pricing racket
  (require (submod ".." stock))
  (define rule<%> (interface () charge))
  (define rule%
    (class* object% (rule<%>)
      (super-new)
      (define/public (rebate order) 0)
      (define/public (charge order) (max 0 (- (send order value) (rebate order))))))
  (define bulk%
    (class rule%
      (super-new)
      (define/override (rebate order) (if (> (get-field count order) 5) (get-field price order) 0))))
  (define with-fee
    (mixin (rule<%>) (rule<%>)
      (init-field fee)
      (super-new)
      (define/override (charge order) (+ fee (super charge order)))))
  (define express% (with-fee bulk%))
  (define rule/c (class/c [charge (->m (is-a?/c order%) natural?)]))
  (provide (contract-out [rule% rule/c] [bulk% rule/c] [express% (and/c rule/c (class/c (init [fee natural?])))])))

(require 'stock 'pricing)

(define (trade rounds)
  (define bin (new bin% [capacity 40]))
  (define rules (list (new rule%) (new bulk%) (new express% [fee 3])))
  (for/fold ([total 0]) ([round (in-range (* rounds 1000))])
    (send bin fill! (modulo round 13))
    (let ([order (new order% [count (send bin take! (modulo round 11))] [price (modulo round 7)])])
      (modulo (+ total (for/sum ([rule (in-list rules)]) (send rule charge order))) 1000003))))

(trade (match (current-command-line-arguments)
         [(vector (app string->number (? natural? rounds))) rounds]
         [_ 5000]))
;;> 90337
