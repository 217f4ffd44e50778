#lang racket
(require json "lib/probe.rkt")

(define texts
  '("" " " "1" "-0" "-0.0" "0e5" "-1e-999" "1E400" "012" "12.50" "1.5e+2" "123456789012345678901234567890" "0.1e-2x"
    "-" "1." "1e" "1e+" ".5" "+1" "true" "false" "null" "truer" "nulx" "true," "\u00a01"
    "\"a\\\"\\\\\\/\\b\\f\\n\\r\\t\"" "\"\\u00e9\\ud83d\\ude00λ\"" "\"\\ud83d\"" "\"\\ud83d\\u0041\"" "\"\\u12g4\"" "\"\\x\"" "\"a"
    "[]" "[ 1 , [ ] , {} ]" "[1,]" "[,1]" "[1 2]" "[1" "[1, 2,, 3]"
    "{\"a\": 1, \"b\": {\"c\": null}, \"a\": 2}" "{1: 2}" "{\"a\" 1}" "{\"a\"" "{\"a\": 1,}" "{\"a\": 1"))

(for ([text texts])
  (printf "~s → ~s\n" text (with-handlers ([exn:fail:read? (λ (e) 'malformed)]) (string->jsexpr text))))

(try/messages (jsexpr->string 'a) (jsexpr->string (list 1/2)) (jsexpr->string (hash "a" 1)))

(define values-to-write
  (list 1 -2.5 1e21 +inf.0 #t #f 'null 'a "a\"\\/\b\f\n\r\t\0\u7fé😀" '() '(1 (2 "3")) '(1 . 2) (vector)
        (hasheq 'b 1 'a (hash '|x y| '())) (make-hash '((c . null))) (hash 1 2)))
(probe/values (jsexpr? jsexpr->string jsexpr->bytes) values-to-write)

(try (jsexpr->string "é😀" #:encode 'all)
     (jsexpr->string '(nothing) #:null 'nothing)
     (jsexpr? 'null #:null #f)
     (parameterize ([json-null (void)]) (list (string->jsexpr "null") (jsexpr->string (void))))
     (bytes->jsexpr #"[\"\316\273\", null]" #:null 0)
     (with-handlers ([exn:fail:read? (λ (e) 'malformed)]) (bytes->jsexpr #"\"\377\""))
     (with-output-to-string (λ () (write-json '(1 "a"))))
     (with-input-from-string "1 [2]{}\"a\" " (λ () (for/list ([count 5]) (read-json))))
     (let ([port (open-input-string "[1] rest")]) (list (read-json port) (read-line port))))
