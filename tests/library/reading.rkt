#lang racket
(require "lib/probe.rkt")

(define-syntax-rule (ports)
  (list (open-input-string "") (open-input-string "λ b\r\n(c . 1)\n") (open-input-bytes #"\377a") (open-output-string) "a"))
(define (data text) (call-with-input-string text (λ (port) (port->list read port))))

(probe (port? input-port? output-port? read-char peek-char read-byte peek-byte read-line read-bytes-line
        port->string port->bytes port->lines close-input-port)
       (ports))
(probe/values (port-closed?) (ports))
(probe (read-string read-bytes) '(0 2 99 -1) (ports))
(probe (read-line) (list (open-input-string "a\rb\r\nc\nd")) '(any))
(probe/values (read-string! read-bytes!) (list (make-string 2) (make-bytes 2)) (ports))
(probe/values (data) '("" "1 -2.5 1/2 #xff" "a |b c| \"s\\n\" #\\a #\\space" "(a [b] . c) #(1) #&2" "'a `(b ,c ,@d)" "#t #false #:k"
                      "; c\n#| c |# #;(c) 1" "#\"b\" #rx\"a\"" "(1 . + . 2)" "(" ")" "\"a" "#<" "(1 . )"))
(try (with-input-from-string "a b\nc" (λ () (list (read) (read-char) (peek-char) (read-line) (peek-byte) (read-byte) (read))))
     (call-with-input-bytes #"ab" port->bytes) (eof-object? eof) (port->string (open-input-string "a") #:close? #t)
     (port? (current-input-port)) (port? (current-output-port))
     (with-output-to-string (λ () (copy-port (open-input-string "abc") (current-output-port))))
     (let ([port (open-input-string "a")]) (close-input-port port) (read-char port)))

(define paths (list "a" "a/b.txt" "/a/b/" ".hidden" "a/.." (string->path "x.tar.gz") 5))
(probe/values (path? path-string? string->path path->string absolute-path? relative-path? complete-path? file-name-from-path
              path-only path-get-extension path->directory-path)
             paths)
(probe/values (build-path) paths '("c" "/c" up))
(probe/values (path-has-extension? path-replace-extension) '("a" "a/b.txt" ".hidden") '(".txt" #".c"))
(try (path->complete-path "a" "/b"))
(define (port-of text) (list (open-input-string text)))
(probe (peek-char peek-byte) (port-of "aλb") '(0 1 2 3 4 9 -1))
(probe (peek-string peek-bytes) '(0 1 2 5 x) '(0 1 4) (port-of "aλb"))
(try (let ([in (open-input-string "abc")]) (list (peek-string 2 1 in) (peek-char in 2) (read-line in)))
     (read-line (open-input-bytes #"a" 'name)) (get-output-string (open-output-string 'name)))

(define (peeked count skip)
  (let ([port (open-input-bytes #"a\316\273b\377\342\202c")])
    (list (peek-string count skip port) (peek-char port skip) (read-char port))))
(probe (peeked) '(0 1 3 20) '(0 1 2 4 8 9))
(try (let ([ports (list (open-output-bytes) (open-output-bytes))] [data (make-bytes 70000 200)])
       (apply copy-port (open-input-bytes data) ports)
       (map (λ (port) (equal? (get-output-bytes port) data)) ports)))
