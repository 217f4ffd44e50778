#lang racket
;; expect: proved
;; The children of each node are in the order of their characters.
(module m racket
  (struct trie (end? kids))
  (define (trie-ok? t) (and (trie? t) (boolean? (trie-end? t)) (kids-ok? (trie-kids t))))
  (define (kids-ok? ks)
    (or (null? ks)
        (and (pair? ks) (pair? (car ks)) (char? (caar ks)) (trie-ok? (cdar ks)) (kids-ok? (cdr ks))
             (or (null? (cdr ks)) (char<? (caar ks) (caadr ks))))))
  (define none (trie #f '()))
  (define (insert t cs)
    (if (null? cs) (trie #t (trie-kids t)) (trie (trie-end? t) (put (trie-kids t) (car cs) (cdr cs)))))
  (define (put ks c cs)
    (cond [(or (null? ks) (char<? c (caar ks))) (cons (cons c (insert none cs)) ks)]
          [(char=? c (caar ks)) (cons (cons c (insert (cdar ks) cs)) (cdr ks))]
          [else (cons (car ks) (put (cdr ks) c cs))]))
  (provide none (contract-out [insert (-> trie-ok? (listof char?) trie-ok?)])))
