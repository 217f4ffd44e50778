#lang racket
;; Trees: a persistent AVL tree of integers is filled and searched.
;; expect: output
;; args: 2
;;> 2938

(module avl racket
  (provide (contract-out [insert (-> tree/c exact-integer? tree/c)]
                         [contains? (-> tree/c exact-integer? boolean?)]
                         [height (-> tree/c exact-integer?)]))

  (struct node (left key right height))

  (define tree/c (or/c #f node?))

  (define (height tree)
    (if tree (node-height tree) 0))

  (define (join left key right)
    (node left key right (+ 1 (max (height left) (height right)))))

  (define (rotate-right left key right)
    (let ([outer (node-left left)] [inner (node-right left)])
      (if (and inner (> (height inner) (height outer)))
          (join (join outer (node-key left) (node-left inner)) (node-key inner) (join (node-right inner) key right))
          (join outer (node-key left) (join inner key right)))))

  (define (rotate-left left key right)
    (let ([inner (node-left right)] [outer (node-right right)])
      (if (and inner (> (height inner) (height outer)))
          (join (join left key (node-left inner)) (node-key inner) (join (node-right inner) (node-key right) outer))
          (join (join left key inner) (node-key right) outer))))

  (define (balance left key right)
    (cond [(and left (> (height left) (+ (height right) 1))) (rotate-right left key right)]
          [(and right (> (height right) (+ (height left) 1))) (rotate-left left key right)]
          [else (join left key right)]))

  (define (insert tree key)
    (cond [(not tree) (join #f key #f)]
          [(< key (node-key tree)) (balance (insert (node-left tree) key) (node-key tree) (node-right tree))]
          [(> key (node-key tree)) (balance (node-left tree) (node-key tree) (insert (node-right tree) key))]
          [else tree]))

  (define (contains? tree key)
    (cond [(not tree) #f]
          [(< key (node-key tree)) (contains? (node-left tree) key)]
          [(> key (node-key tree)) (contains? (node-right tree) key)]
          [else #t])))

(require 'avl "lib/input.rkt")

(define (round-of seed)
  (let fill ([tree #f] [seed seed] [left 10000] [found 0])
    (if (= left 0)
        (+ found (height tree))
        (fill (insert tree (modulo seed 30000))
              (scramble seed)
              (- left 1)
              (if (contains? tree (modulo seed 29989)) (+ found 1) found)))))

(printf "~a\n" (let sum ([seed (size 200)] [total 0])
                 (if (> seed 0) (sum (- seed 1) (+ total (round-of seed))) total)))
