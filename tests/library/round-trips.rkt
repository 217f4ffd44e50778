#lang racket
;; `read` takes back what `write` writes.
(require "lib/probe.rkt")

(define (from text) (read (open-input-string text)))
(define (survives? value) (equal? (from (~s value)) value))

(probe (survives?)
       (list (hash) (hash 'a '(1 2) "k" (hash '(x) #(y))) (hasheq 'a 1) (hasheqv 1.5 #&2) #rx#"\377+" #px#"\\d" #px"\\d"
             '|a b| '#:k #"\0\377" #\nul (make-hash '((1 . 2)))))
(probe/values (from)
              '("#hash((a . 1) (a . 2))" "#hash[[a . (1 2)]]" "#hash(a)" "(#0=(a) #0# #1=b #1#)" "(#;#0=a #0#)" "#0=#1=(a)"
                "(#0# #0=a)" "(#0=a #0=b)" "#0=#0#" "#123456789=a" "#1" "#ci(A |B| #csC #\\A #:K \"S\")" "#cx" "#rx#\"(\""))

(try (let ([data (from "(#0=#(1) #0# #(1))")]) (list (eq? (first data) (second data)) (eq? (first data) (third data))))
     (let ([table (from "#hash((a . #0=\"s\") (b . #0#))")]) (eq? (hash-ref table 'a) (hash-ref table 'b)))
     (map immutable? (from "(\"a\" #(1) #&1 #hash())"))
     (read-case-sensitive) (parameter? read-case-sensitive) (parameterize ([read-case-sensitive 5]) (read-case-sensitive))
     (parameterize ([read-case-sensitive #f]) (from "(ABC Straße \\Ab #:Kw #T 1E2 #csX)"))
     (parameterize ([read-case-sensitive #f]) (format "~s ~a ~v ~s" 'Ab 'Ab 'ab '#:K))
     (from "Ab"))
