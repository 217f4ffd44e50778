#lang racket
;; expect: output
;; removed: all
;; Each `send` is resolved: a method knows the class of `this`, and `is-a?` tells which methods an object has.
(module shapes racket
  (define shape<%> (interface () area grow))
  (define circle%
    (class* object% (shape<%>)
      (init-field radius)
      (super-new)
      (define/public (diameter) (* 2 radius))
      (define/public (area) (* (send this diameter) (get-field radius this)))
      (define/public (grow n) (new circle% [radius (+ radius n)]))))
  (define square%
    (class* object% (shape<%>)
      (init-field side)
      (super-new)
      (define/public (edge) side)
      (define/public (area) (* (send this edge) (get-field side this)))
      (define/public (grow n) (set! side (+ side n)) this)))
  (define cube% (class square% (super-new) (inherit edge) (define/override (area) (* 6 (edge) (edge)))))
  (define (total shapes) (for/sum ([s (in-list shapes)]) (send s area)))
  (define shape/c (class/c [area (->m natural?)] [grow (->m natural? (is-a?/c shape<%>))]))
  (provide shape<%> (contract-out [circle% (and/c shape/c (class/c (init [radius natural?])))]
                         [square% (class/c (init-field [side natural?]) [area (->m natural?)] [grow (->m natural? (is-a?/c square%))])]
                         [cube% (subclass?/c square%)]
                         [total (-> (listof (and/c (is-a?/c shape<%>) (object/c [area (->m natural?)]))) natural?)])))
(require 'shapes)
(define all (for/list ([i 30]) (case (modulo i 3) [(0) (new circle% [radius i])] [(1) (make-object square% i)] [else (new cube% [side i])])))
(total (map (λ (s) (send s grow 1)) all))
(for/sum ([s all]) (if (is-a? s circle%) (send s diameter) (send s edge)))
;;> 29625
;;> 590
