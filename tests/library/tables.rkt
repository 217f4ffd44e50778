#lang racket
(require "lib/probe.rkt" racket/hash)

(define-syntax-rule (tables) (list (hash) (hash 1 'a "k" 'b) (make-hash '((1 . a) ("k" . b))) (hasheq 1 'a) (make-hasheqv) '(1)))
(define-syntax-rule (sets) (list (set) (set 1 2) (mutable-set 2 3) '(2 4) 5))
(define-syntax-rule (dictionaries) (list (hash 1 'a) (make-hash '((1 . a))) (vector 'z 'a) '((1 . a) (2 . b)) 5))
(define keys (list 1 2 (string #\k)))
(define ((after f) target . arguments) (apply f target arguments) target)
(define ((sorted f) . arguments) (sort (map ~s (apply f arguments)) string<?))

(probe (hash? hash-count hash-empty? hash-equal? hash-eqv? hash-eq? hash-copy hash-clear hash-copy-clear
        (after hash-clear!) (sorted hash-keys) (sorted hash-values) (sorted hash->list))
       (tables))
(probe (hash-ref hash-has-key? hash-remove (after hash-remove!)) (tables) keys)
(probe (hash-ref hash-ref! hash-set hash-set* (after hash-set!) (after hash-set*!)) (tables) '(1 2) (list 'x))
(probe (hash-update (after hash-update!)) (tables) '(1 2) (list list))
(probe (hash-update (after hash-update!)) (tables) '(2) (list list) (list 0 (λ () 9)))
(probe ((sorted hash-map) hash-for-each) (tables) (list list))
(probe (make-hash make-hasheqv make-hasheq make-immutable-hash make-immutable-hasheqv make-immutable-hasheq
        make-weak-hash make-weak-hasheqv make-weak-hasheq)
       '(() ((1 . a) (1 . b)) (1) 5))
(try (hash 1) (hasheqv 1.0 2) (hash-ref (hash) 1 (λ () 'none)) (hash-map (hash 3 'c 1 'a 2 'b) list #t)
     (hash-keys (hash 'b 1 'a 2) #t) (hash-keys-subset? (hash 1 2) (hash 1 3 2 4)) (hash-map/copy (hash 1 2) (λ (k v) (values v k)))
     (hash-union (hash 1 2) (hash 1 3 4 5) #:combine +) (hash-intersect (hash 1 2 6 7) (hash 1 3 4 5) #:combine +)
     (let ([h (make-hash)]) (hash-union! h (hash 1 2)) h) (equal? (hash 1 2) (hash 1 2)) (equal? (hash) (make-hash))
     (map (λ (code) (= (code 1.5) (code (/ 3.0 2)))) (list eqv-hash-code equal-hash-code equal-secondary-hash-code))
     (= (eq-hash-code 'a) (eq-hash-code 'a)) (format "~a ~v" (hasheq 1 '(a)) (set 'a)) (format "~a ~v" (mutable-set 1) (mutable-set 'a)))

(probe/values (set? set-mutable? generic-set? set-count set-empty? (sorted set->list) set-clear set-copy-clear
              (after set-clear!) list->set list->seteqv list->seteq list->mutable-set list->mutable-seteqv list->mutable-seteq)
             (sets))
(probe/values (set-member? set-add set-remove (after set-add!) (after set-remove!)) (sets) '(2 9))
(probe/values (set-union set-intersect set-subtract set-symmetric-difference subset? proper-subset? set=? (after set-union!)
              (after set-intersect!) (after set-subtract!) (after set-symmetric-difference!))
             (sets) (sets))
(probe/values (set-first set-rest set-equal? set-eqv? set-eq? set-copy) (list (set) (set 1) (seteqv 1) (seteq 1)))
(probe/values ((sorted set-map) set-for-each) (sets) (list -))
(try (mutable-seteq 1) (mutable-seteqv 1) (stream->list (set->stream (set 1))) (equal? (set 1 2) (set 2 1)))

(probe/values (dict? dict-count dict-empty? dict-keys dict-values dict->list) (dictionaries))
(probe/values (dict-ref dict-has-key? dict-remove (after dict-remove!)) (dictionaries) '(1 9))
(probe/values (dict-ref dict-set (after dict-set!) dict-ref!) (dictionaries) '(1 9) '(x))
(probe/values (dict-update (after dict-update!)) (dictionaries) '(1 9) (list list))
(probe/values (dict-map dict-for-each) (dictionaries) (list list))
(try (for/list ([(k v) (in-dict '((1 . a)))] [key (in-dict-keys #(z))] [value (in-dict-values #(z))] [pair (in-dict-pairs #(z))])
       (list k v key value pair)))

;; The order is not promised, but programs print it all the same. These are the cases that agree.
(try (format "~v" (list (hash 'z 1 'a 2 'q 3) (make-hash '(("b" . 1) ("a" . 2))) (hasheqv 2.5 (set) -3 1)))
     (format "~v" (list (set 'z 'a 'q 'b) (set 17 1 2) (set->list (set 3 1 2)) (for/list ([member (set 'x 'y 'z)]) member)))
     (hash-keys (for/hash ([key '(a b c apple foo bar baz x y z one two three)]) (values key #t))))
