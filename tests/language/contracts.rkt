#lang racket
;; expect: output
;; The syntax of contracts, and whom each blames.
(module shop racket
  (struct item (name [price #:mutable]) #:transparent)
  (struct gift item (note) #:transparent)
  (define (total items #:discount [discount 0] . extras) (- (apply + (append extras (map item-price items))) discount))
  (define size (case-lambda [(a) a] [(a b) (- a b)]))
  (define (clamp n [most 10]) (min n most))
  (define (split n) (values n (- n)))
  (define (pick a b) a)
  (define (cheat a) 1)
  (define level (make-parameter 1))
  (define (sum . ns) (apply + ns))
  (define stock 3)
  (define (sell!) (set! stock (- stock 1)))
  (provide
   (contract-out
    [struct item ([name string?] [price (>=/c 0)])]
    [struct (gift item) ([name string?] [price (>=/c 0)] [note symbol?])]
    [total (->* ((listof item?)) (#:discount (between/c 0 5)) #:rest (listof integer?) (>=/c 0))]
    [size (case-> (-> integer? integer?) (-> integer? integer? positive?))]
    [clamp (->i ([n real?]) ([most (n) (>/c 0)]) #:pre (n) (not (= n 13))
                [result (most) (<=/c (if (unsupplied-arg? most) 10 most))] #:post (result) (not (= result 7)))]
    [rename split halves (-> integer? (values integer? negative?))]
    [pick (parametric->/c (a) (-> a a a))]
    [cheat (parametric->/c (a) (-> a a))]
    [level (parameter/c natural-number/c)]
    [sum (-> integer? ... integer?)]
    [sell! (->* () #:pre (> stock 1) void?)])))
(require 'shop)
(define-syntax-rule (try expression ...)
  (list (with-handlers ([exn:fail:contract:blame?
                         (λ (e) (if (regexp-match? #rx"broke its own" (exn-message e)) 'server 'client))])
          (call-with-values (λ () expression) list))
        ...))
(define pen (item "pen" 2))
(try (item 'pen 1) (set-item-price! pen -1) (gift "a" 1 'n) (gift "a" 1 "n") (struct-copy item pen [price 3]))
(try (total (list pen) 1 2) (total (list pen) #:discount 6) (total '() #:discount 1) (total '() 'x))
(try (size 1) (size 3 1) (size 1 3) (size 'a))
(try (clamp 20) (clamp 5 0) (clamp 13) (clamp 7) (halves 1) (halves 0))
(try (pick 1 2) (cheat 1) (parameterize ([level 2]) (level)) (level -1) (sum 1 2) (sum 1 'a) (sell!) (sell!) (sell!))
(define/contract (down n) (-> positive? symbol?) (if (= n 0) 'inside-is-free (down (- n 1))))
(define/contract limit (integer-in 0 9) 5)
(try (down 2) (down 0) (set! limit 10) limit)
(define (check c v) (contract c v 'server 'client))
(define tree/c (flat-rec-contract tree number? (cons/c tree tree)))
(try (check tree/c '(1 . (2 . 3))) (check tree/c '(1)) (check (one-of/c 'a 1) 1) (check (list/c 1 "s") '(1 "s")))
(try (check (char-in #\a #\c) #\d) (check (string-len/c 2) "a") (check (real-in 0 1) 2) (check false/c #f))
(try ((check predicate/c add1) 1) (check (apply or/c (list 1 2)) 2) (check (apply list/c (list 1 2)) '(1 3)))
(try (vector-set! (check (vectorof integer?) (vector 1)) 0 'a) (check (vectorof any/c #:immutable #t) (vector 1))
     (check (hash/c symbol? any/c #:immutable #t) (hash 'a 1)) (check (box/c any/c #:immutable #f) #&1))
(struct sale item (until))
(try (sale-until (sale "pen" 1 'may)) (sale "pen" -1 'may))
(try (vector-set! (check (vectorof 1 #:flat? #t) (vector 1)) 0 2) (check (box/c 1 #:flat? #t) (box 2))
     (check (set/c 1 #:kind 'immutable) (set 2)))
(struct/contract fruit ([seeds natural?]) #:transparent)
(struct/contract pome fruit ([core? boolean?]))
(define-struct/contract nut ([crack (-> positive? any)]))
(try (fruit 1) (fruit -1) (pome -1 #t) (pome 1 1) ((nut-crack (make-nut -)) 1) (make-nut 0))
(define evens/c (flat-murec-contract ([even null? (cons/c any/c odd)] [odd (cons/c any/c even)]) even))
(try (check evens/c '(1 2)) (check evens/c '(1)) (check (apply vector/c '(1 2)) #(1 3)))
(list ((>/c 1) 2) ((listof even?) '(1)) (contract? 1) (contract? (-> any)) (contract? cons) (flat-contract? (-> any)))
;;> (list 'client 'client (list (gift "a" 1 'n)) 'client (list (item "pen" 3)))
;;> '((5) client server client)
;;> '((1) (2) server client)
;;> '((10) client client server (1 -1) server)
;;> '((1) server (2) client (3) client (#<void>) (#<void>) client)
;;> '((inside-is-free) client server (5))
;;> '(((1 2 . 3)) server (1) ((1 "s")))
;;> '(server ("a") server (#f))
;;> '(server (2) server)
;;> '(client server (#hash((a . 1))) server)
;;> '((may) client)
;;> '((#<void>) server server)
;;> (list (list (fruit 1)) 'client 'client 'client '(-1) 'client)
;;> '(((1 2)) server server)
;;> '(#t #f #t #t #f #f)
