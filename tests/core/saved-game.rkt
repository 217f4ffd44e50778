#lang racket
;; expect: output
;; evaluator: no
;; Byte regexps take the header off a port, and read takes a table and shared data from the rest.
(define in
  (open-input-bytes
   #"SAVE/3\r\nslot=2\r\nhero=Wren\r\n\r\n#hash((gold . 40) (keys . (iron))) (#0=(torch rope) #0#) #1=(day night . #1#)"))
(regexp-match #px#"^SAVE/(\\d+)\r\n" in)
(regexp-try-match #rx#"^checksum" in)
(let loop ()
  (match (regexp-try-match #px#"^(\\w+)=([^\r]*)\r\n" in)
    [(list _ key value) (printf "~a -> ~s\n" key value) (loop)]
    [#f (regexp-match? #rx"^\r\n" in)]))
(define purse (read in))
(sort (hash->list purse) symbol<? #:key car)
(define packs (read in))
(eq? (first packs) (second packs))
(define cycle (read in))
(list (list? cycle) (list-ref cycle 5))
(writeln cycle)
(regexp-replace* #rx#"[\0-\37]+" #"a\0\1b\nc" #"_")
;;> '(#"SAVE/3\r\n" #"3")
;;> #f
;;> slot -> #"2"
;;> hero -> #"Wren"
;;> #t
;;> '((gold . 40) (keys iron))
;;> #t
;;> '(#f night)
;;> #0=(day night . #0#)
;;> #"a_b_c"
