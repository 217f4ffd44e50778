#lang racket
;; expect: output
;; A comparison of a struct's own, inside data and as the key of tables, with collisions, subtypes and cycles.
(define-syntax-rule (named name code)
  (struct name (text)
    #:methods gen:equal+hash
    [(define (text-of v) (match v [(name text) (string-downcase text)]))
     (define (equal-proc a b same?) (same? (text-of a) (text-of b)))
     (define (hash-proc v hash) (code hash (text-of v)))
     (define (hash2-proc v hash) 0)]))
(named word (λ (hash text) (hash text)))
(named clash (λ (hash text) (- (expt 2 70))))
(struct loud word ())
(struct open (x) #:transparent)
(list (equal? (word "A") (word "a")) (equal? (word "a") (word "b")) (equal? (word "a") (clash "a")) (equal? (loud "A") (word "a"))
      (equal? (list 1 (open (box (word "A")))) (list 1 (open (box (word "a"))))) (equal? (list (word "a") 1) (list (word "a") 2))
      (and (member (word "B") (map word '("a" "b"))) #t) (= (equal-hash-code (list (word "A"))) (equal-hash-code (list (word "a")))))

(define texts (for/list ([n 120]) (format "key~a" n)))
(for/list ([make (list word clash (λ (text) (list (clash "x") (vector (word text)))))])
  (define mutable (make-hash))
  (define fixed
    (for/fold ([table (hash)]) ([text (append texts (map string-upcase texts))])
      (hash-update! mutable (make text) add1 0)
      (hash-update table (make text) add1 0)))
  (hash-remove! mutable (make "KEY7"))
  (list (hash-count mutable) (hash-count fixed) (hash-ref mutable (make "Key8")) (hash-ref mutable (make "key7") #f)
        (hash-count (hash-remove fixed (make "KEY9"))) (equal? fixed (for/hash ([text (reverse texts)]) (values (make text) 2)))
        (equal? fixed (hash-set fixed (make "key1") 3)) (set-count (set (set (make "a") (make "b")) (set (make "B") (make "A"))))))
(hash-count (make-hasheq (list (cons (word "a") 1) (cons (word "a") 2))))

;; An answer is not kept once an instance has changed, and any true one is passed on.
(struct cell (content) #:mutable
  #:property prop:equal+hash
  (list (λ (a b same?) (and (same? (cell-content a) (cell-content b)) 'yes)) (λ (c hash) (hash (cell-content c))) (λ (c hash) 0)))
(define-values (one other) (values (cell 1) (cell 1)))
(list (equal? one other) (equal? (vector one) (vector other)) (begin (set-cell-content! one 2) (equal? (vector one) (vector other))))
(set-cell-content! one (list one one))
(set-cell-content! other (list other other))
(list (and (equal? one other) #t) (fixnum? (equal-hash-code one)))

(define (modular base)
  (struct residue (n) #:property prop:equal+hash
    (list (λ (a b same?) (zero? (modulo (- (residue-n a) (residue-n b)) base))) (λ (r hash) (modulo (residue-n r) base)) (λ (r hash) 0)))
  residue)
(let ([five (modular 5)]) (list (equal? (five 1) (five 6)) (equal? (five 1) ((modular 5) 1)) (set-count (for/set ([n 20]) (five n)))))

;; A table under a contract.
(define/contract guarded (hash/c word? natural?) (make-hash))
(hash-set! guarded (word "A") 1)
(hash-ref guarded (word "a"))
;;> '(#t #f #f #t #t #f #t #t)
;;> '((119 120 2 #f 119 #t #f 1) (119 120 2 #f 119 #t #f 1) (119 120 2 #f 119 #t #f 1))
;;> 2
;;> '(yes #t #f)
;;> '(#t #t)
;;> '(#t #f 5)
;;> 1
