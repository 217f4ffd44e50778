#lang racket
(require "lib/probe.rkt")

(define texts '("" "abc" "aab ab\nAB-12.5" "xλx]"))
(define common
  '("" "a" "a*" "a+?b" "a|ab|" "(a)|(b)" "(?:(a)|b)+" "^a" "c$" "^$" "." "(?m:^A.*$)" "(?m:.+)" "(?i:ab)" "(?i:[a-b]+)"
    "[^a-c]+" "[]x]" "[a-]" "[\\d]" "\\." "\\d" "a(?=b)" "a(?!b)" "(?<=a)b" "(?<!a)a" "(?<=^|\n)." "(?>a*)ab" "(a)?(?(1)b|c)"
    "(?(?=a)ab|x)" "λ" "a{2}" "(" ")" "[a" "*" "a**" "[z-a]" "(?z)" "(a*)*" "(?<=a*)b" "[a-c-e]"))
(define perl
  '("\\w+" "\\s" "\\D\\d" "\\bab\\b" "\\Bb" "(a)\\1" "(?i:(ab)\n\\1)" "a{1,}b" "[a-b]{,2}" ".{2,3}?" "[[:upper:]]+"
    "[^\\w\\s]" "[\\]\\-]" "\\p{Ll}+" "\\P{L}" "\\p{^Lu}" "\\q" "\\2" "a{" "\\d+(\\.\\d+)?"))

(define (match-plain source text) (regexp-match (regexp source) text))
(define (match-perl source text) (regexp-match (pregexp source) text))

(probe/values (match-plain) common texts)
(probe/values (match-perl) (append perl '("[\\d]" "\\d" "a{2}")) texts)

(define patterns (list #rx"a" #rx"" #rx"b*" #px"(\\w)(b)?" #rx"^a" #px"\\b" "b|c" 5))
(probe (regexp-match regexp-match? regexp-match-exact? regexp-match-positions regexp-match* regexp-match-positions*
        regexp-split)
       patterns '("" "a" "aab cb" a))
(probe/values (regexp-match-positions regexp-match* regexp-split) (list #rx"^." #rx"(?<=a)b|.$") '("abab") '(1 5) '(#f 3 0))
(probe (regexp-replace regexp-replace*) (list #rx"a" #rx"" #rx"b*" #rx"(a)(x)?" #rx"^a") '("aab")
       (list "-" "<&>" "\\1\\2\\0" "\\&\\\\\\$1" (λ (whole . groups) (string-upcase whole))))
(probe (regexp pregexp regexp? pregexp? regexp-quote regexp-replace-quote) (list "a.b*[c]\\&" #rx"a" #px"a"))

(define spaced '("" " " "a" "  a b\t\nc " "aaa" ",a,,b," a))
(probe (string-trim string-split string-normalize-spaces) spaced)
(probe (string-trim string-split string-normalize-spaces) spaced (list "" "," "aa" " " #px"\\s+" #rx"a*" 5))
(probe (string-replace) spaced (list "" "a" "," #rx"[ab]+") '("&"))
(try (string-split ",a,,b," "," #:trim? #f) (string-split ",,a,,b,," "," #:repeat? #t) (string-split " a " #:trim? #f)
     (string-trim "xxaxx" "x" #:repeat? #t #:left? #f) (string-trim " a " #:right? #f) (string-trim "aaa" "a" #:repeat? #t)
     (string-replace "aaa" "a" "b" #:all? #f) (regexp-replaces "abc" '([#rx"a" "b"] [#rx"b" "c"]))
     (regexp-match* #rx"(a)(.)" "abac" #:match-select cadr) (regexp-match* #rx"a" "banana" #:gap-select? #t)
     (regexp-match #rx"b" (string->path "abc")) (equal? #rx"a" (regexp "a")))
(probe (regexp-match* regexp-match-positions*)
       (list #px"\\w+@\\w+" #rx"a*ab" #rx"^a|b" #rx"(^|b)a*" #px"\\bλ*a" #rx"[^a]*λ" #rx"(a*b)+$" #rx"(?i:B)|x?")
       '("" "aab ba@b" "λλa bλ" "abaab"))

;; Repetitions that could be empty, and references from inside their own group.
(probe/values (match-perl)
              '("(?:\\d*(1?)\\1)+" "(a?)\\1*b" "(a?)\\1?" "(a?)\\1{0,1}" "(a)\\1*b" "(a?)(?:b\\1)*" "(?=(a?))\\1*"
                "(a?)(?:(?(1)\\1|b))*" "(a?)(b)(?:\\1\\2)*" "(?:\\2|(a)(b?))*" "(?:\\2|(a)(b))*" "(a)(b?)\\1*" "\\0*"
                "(?:(?=a))*" "(?:a?){0,1}" "(?:a?)?" "(a\\1?)+" "(a|b\\1)+" "((?(1)b|a)|c)+")
              '("aaabab" "abab12"))
