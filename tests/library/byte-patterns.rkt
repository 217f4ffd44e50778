#lang racket
;; Regular expressions on bytes and on ports, with all their optional arguments.
(require "lib/probe.rkt")

(define patterns
  (list #rx"." #rx#"." #rx"[^a]+" #rx#"[^a]+" #rx"λ" #rx#"\316" #px"\\W" #px#"\\W" #px#"\\p{Ll}" #rx".*a" #rx"(?<=λ)a"
        #rx#"(?i:\351)" #px#"(.)\\1" #"a|(b)" "^a" #rx#"$" #rx"x"))
(define-syntax-rule (inputs)
  (list "aλa" #"a\316\273a" #"\377bb\311" (string->path "λa") (open-input-string "λab") #"" 5))

(probe (regexp-match regexp-match-positions regexp-match?) patterns (inputs))
(probe (regexp-match* regexp-split) patterns (list "aλa" #"a\316\273a" #"" (open-input-string "λab")))
(probe (regexp-match-positions*) patterns (list #"a\316\273a" (open-input-string "λab")))
(probe (regexp-match-exact?) (list #rx#".." #rx"." #"a") (list "λ" #"a" (string->path "λ")))
(probe (regexp-replace regexp-replace*) (list #rx"(a)" #rx#"(a)" #rx#"" #rx#"x") (list "λaa" #"\377aa")
       (list "λ&" #"\377\\1" #"-" (λ texts (car texts)) (λ texts "s")))
(probe (regexp-match* regexp-match-positions* regexp-split) (list #rx"|a" #rx"a*?" #rx"a*") (list "baa" #"baa"))
(probe (regexp? pregexp? byte-regexp? byte-pregexp? ~a ~v) (list #rx"a" #px"a" #rx#"\377a" #px#"\\d" #"a"))
(probe (byte-regexp byte-pregexp regexp-quote regexp-replace-quote) (list #"a.\377&" #"(" 5))
(probe (regexp-max-lookbehind) (list #rx"a" #rx"^a" #px"\\b" #rx"(?<=abc)" #rx"(?<=.)" #rx#"(?<=.)" #rx"(?<=λ|b)" "a"))

;; What a call gives, what it echoes and what it leaves in the port.
(define ((on-port f) pattern start end)
  (let* ([port (open-input-string "abcdef")] [echo (open-output-string)] [answer (f pattern port start end echo)])
    (list answer (get-output-string echo) (port->string port))))

(define ((without-echo f) pattern port start end echo) (f pattern port start end))

(probe ((on-port regexp-match) (on-port regexp-match-positions) (on-port regexp-match?) (on-port regexp-try-match)
        (on-port (without-echo regexp-match-peek)) (on-port (without-echo regexp-match-peek-positions)))
       (list #rx"d(?=(e))" #rx"^b" #rx"x" #rx"c.*$" #rx"") '(0 1 7) '(#f 4 9))
(probe/values ((on-port (without-echo regexp-match*)) (on-port (without-echo regexp-split))
               (on-port (without-echo regexp-match-peek-positions*)))
              (list #rx"[bd]" #rx"^." #rx"x") '(0 1) '(#f 4))

(define ((after-prefix f) pattern input prefix)
  (call-with-values (λ () (f pattern input 1 #f #f prefix)) list))

(probe ((after-prefix regexp-match) (after-prefix regexp-match-positions) (after-prefix regexp-match/end)
        (after-prefix regexp-match-positions/end))
       (list #rx"^b" #rx"(?m:^b)" #px"\\bb" #rx"(?<=(.))b") (list "abc" #"abc" (open-input-string "abc"))
       (list #"" #"x" #"\n" #"\316\273"))

(try (regexp-match/end #rx"λ" "aλc" 0 #f #f #"zz" 9) (regexp-match/end #rx"λ" "aλc")
     (regexp-match-peek-positions/end #rx"b" (open-input-string "abc") 0 #f #f #"z" 2)
     (regexp-match-positions #rx#"x" "λλx" 1) (regexp-match* #rx"(?<=x)." "abxc" 0 #f #"x")
     (regexp-split #rx"^a" "aba" 0 #f #"x") (regexp-replace #rx"(?<=x)c" "cat" "y" #"x")
     (regexp-replace* #rx"a" "aaaa" "x" 0 3)
     (with-output-to-string (λ () (regexp-match #rx"d" "abcdef" 1 #f (current-output-port))))
     (with-output-to-string (λ () (regexp-match #rx#"x" #"abcdef" 1 4 (current-output-port))))
     (regexp-match* #rx#"(a)(b)?" #"xaby a" #:match-select cdr #:gap-select? #t)
     (regexp "(" list) (byte-pregexp #"a" #f) (regexp-match #"(" "a") (regexp-quote #"a." #f)
     (regexp-match "a" "a" 0 #f 5) (regexp-match "a" "a" 0 #f #f 5) (regexp-match-peek "a" "a") (regexp-try-match "a" "a")
     (equal? #rx#"a" (byte-regexp #"a")) (equal? #rx#"a" #rx"a") (hash-ref (hash #rx#"a" 1) (byte-regexp #"a"))
     (map (λ (value) (contract-first-order-passes? #rx#"^\316" value)) (list "λ" #"\316" #"a" 'a))
     (match #"k=v" [(regexp #rx#"(.)=(.)" (list _ key value)) (list key value)]))

;; A pattern over bytes sees the UTF-8 of a string, which is made only as far as it is needed.
(define long (string-append "λa" (make-string 100 #\ß) "z€"))
(define (echoed pattern start) (with-output-to-bytes (λ () (regexp-match pattern long start #f (current-output-port)))))
(define (texts pattern start end) (regexp-match pattern long start end))
(define (places pattern) (regexp-match-positions pattern long))
(define sought (list #rx#"a" #rx#"z.?$" #rx#"a(?=(..))" #rx#"^." #rx#"...$" #rx#"q"))
(probe (texts) sought '(0 2) '(#f 3))
(probe (places) sought)
(probe (regexp-match-exact?) (list #rx#"a" #rx#"a*" #rx#"..") '("a" "aa" "λ" "λa" ""))
(probe (echoed) (list #rx#"a" #rx#"^q") '(1 102))
(try (regexp-match/end #rx#"a" long 0 #f #f #"" 2) (regexp-match #rx#"(?<=x)a" long 1 #f #f #"x"))
