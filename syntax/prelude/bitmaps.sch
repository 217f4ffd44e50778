;; The images of `2htdp/image` that are made of pixels.

;; The file becomes a part of the executable.
(define-syntax-rule (bitmap path) (%png-image 'bitmap path (%file-bytes path)))

(define-inline (bitmap/file path)
  (%expect 'bitmap/file [path path-string?])
  (unless (file-exists? path) (error 'bitmap/file "could not find the file ~a" path))
  (%png-image 'bitmap/file path (file->bytes path)))

(define (%png-image who path data)
  (or (%decode-png data) (error who "scvc reads only PNG files, and cannot read ~a as one" path)))

(define-inline (image->color-list image)
  (%expect 'image->color-list [image image?])
  (%colours-in (%image->pixels image)))

(define (%colours-in pixels)
  (for/list ([at (in-range 0 (bytes-length pixels) 4)])
    (let ([part (λ (offset) (bytes-ref pixels (+ at offset)))])
      (if (= (part 3) 0) (color 255 255 255 0) (color (part 0) (part 1) (part 2) (part 3))))))

(define-inline (color-list->bitmap colours width height)
  (%expect 'color-list->bitmap [colours list?] [width natural?] [height natural?])
  (%require "a colour for each pixel" (= (length colours) (* width height))
            "color-list->bitmap: the list has ~a colors, but the width is ~a and the height ~a"
            (length colours) width height)
  (if (null? colours)
      (%rectangle width height 0)
      (%pixels->image (%pixels-of (map (λ (colour) (%colour 'color-list->bitmap colour)) colours)) width)))

(define (%pixels-of codes)
  (%concatenate-bytes (map (λ (code) (integer->integer-bytes code 4 #f #t)) codes)))
