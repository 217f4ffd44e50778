#lang racket
(require "lib/probe.rkt")

(struct point (x y) #:transparent)
(struct hidden (x))
(define samples
  (list 1.5 "a\"\n" #\a #\space 'a '|a b| '#:k '() '(1 "b" (c) . 2) ''a '`(a ,b) #(1 "a") (box 'a) (mcons 1 'a) #"a\0" #rx"a"
        (point 1 '(a)) (list (point 1 2) 'a) (hidden 1) (hash 'a "b") (void) eof car (string->path "a/b") #t))
(define ((written f) . arguments) (with-output-to-string (λ () (apply f arguments))))

(probe ((written display) (written write) (written print) (written displayln) (written writeln) (written println)
        ~a ~s ~v ~e ~.a ~.s ~.v)
       samples)
(probe (format (written printf)) '("" "~a" "~s~n" "~v~%" "~e" "~c" "~b ~~" "~o" "~x" "~.a" "~q" "~" "~a~a" a) '("s" #\c 255 -1/2))
(probe (~r) '(0 12 -1.5 1/3 1234567.891 1e-9 -0.0 0.9999999 a))
(try (~a 1 "b" #:separator ", ") (~a "abc" #:width 6 #:align 'center #:pad-string "-") (~a 1 #:min-width 4 #:align 'right)
     (~s "abcdefgh" #:max-width 6) (~a "abcdefgh" #:max-width 5 #:limit-marker "*" #:limit-prefix? #t) (~a)
     (~a 1 #:min-width 6 #:left-pad-string "ab" #:right-pad-string "cd" #:align 'center)
     (~r 3.14159 #:precision 2) (~r 2 #:precision '(= 2)) (~r 2.5 #:precision 0) (~r 2 #:precision '(= 0)) (~r 0.125 #:precision 2)
     (~r -5 #:min-width 4 #:pad-string "0") (~r 5 #:sign '+) (~r -5 #:sign 'parens) (~r 255 #:base 16) (~r 255 #:base '(up 16))
     (~r 12345.678 #:notation 'exponential) (~r 0.00099999999 #:notation 'exponential #:precision 2)
     (~r 1234567 #:groups '(3) #:group-sep ",") (~r 1.5 #:decimal-sep ",")
     (call-with-output-string (λ (port) (fprintf port "~a-~s" "a" "b") (newline port) (write-char #\λ port) (flush-output port)))
     (call-with-output-bytes (λ (port) (write-byte 255 port) (write-bytes #"abc" port 1) (write-string "abc" port 1 2)))
     (with-output-to-bytes (λ () (display-lines '(1 "a")))) (write-string 'a) (write-char "a") (newline 1) (display 1 2)
     (let ([port (open-output-bytes)]) (parameterize ([current-error-port port]) (eprintf "~a" 1)) (get-output-bytes port))
     (let ([port (open-output-string)]) (write 'a port) (close-output-port port) (list (port-closed? port) (get-output-string port)))
     (let ([port (open-output-string)]) (close-output-port port) (write-byte 1 port)) (display 1 (open-output-nowhere)))
